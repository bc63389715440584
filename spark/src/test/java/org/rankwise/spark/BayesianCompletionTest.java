package org.rankwise.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Mcmc;

class BayesianCompletionTest {
  private static final SimulatedRatings SMALL = new SimulatedRatings(60, 40, 12, 1, 2);
  private static final StructType TEXT =
      StructType.fromDDL("row STRING, column STRING, value DOUBLE");

  private final SparkSession spark = LocalSpark.session();
  private final JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

  @Test
  void agreesWithALocalFit() {
    SimulatedRatings ratings = new SimulatedRatings(300, 150, 50, 10, 3);
    BayesianCompletionModel model =
        new BayesianCompletion()
            .setRank(5)
            .setChains(1)
            .setWarmup(20)
            .setDraws(40)
            .setBlocks(2)
            .fit(ratings.frame(spark, true));
    HeldOutScore.of(model.transform(ratings.frame(spark, false)))
        .assertAgreesWith(
            HeldOutScore.ofLocal(ratings, Mcmc.gibbs().chains(1).warmup(100).draws(200)));
    assertThat(model.rank()).isEqualTo(3);
    // 15,000 cells give the noise sd a standard error of 0.6%.
    assertThat(model.noiseSd()).isCloseTo(SimulatedRatings.NOISE_SD, withinPercentage(3));
    assertThat(model.converged()).isFalse();
    assertThat(model.warnings())
        .singleElement()
        .asString()
        .startsWith("Not converged after 40 draws");
  }

  @Test
  @Tag("slow")
  void learnsARankAboveTheFirstCapAndAgreesWithALocalFit() {
    SimulatedRatings ratings = new SimulatedRatings(600, 300, 100, 10, 10);
    BayesianCompletionModel model =
        new BayesianCompletion()
            .setBlocks(2)
            .setWarmup(25)
            .setDraws(40)
            .fit(ratings.frame(spark, true));
    HeldOutScore.of(model.transform(ratings.frame(spark, false)))
        .assertAgreesWith(
            HeldOutScore.ofLocal(ratings, Mcmc.gibbs().chains(1).warmup(80).draws(160)));
    assertThat(model.rank()).isEqualTo(10);
  }

  @Test
  @Tag("slow")
  void aDefaultFitStopsWhenItHasConvergedAndCoversHeldOutCells() {
    SimulatedRatings ratings = new SimulatedRatings(300, 150, 50, 10, 3);
    BayesianCompletionModel model = new BayesianCompletion().fit(ratings.frame(spark, true));
    System.out.println(
        model.iterations()
            + " draws, R-hat "
            + model.maxRhat()
            + ", ESS "
            + model.minEssBulk()
            + ", noise sd "
            + model.noiseSd());
    HeldOutScore score = HeldOutScore.of(model.transform(ratings.frame(spark, false)));
    score.assertAgreesWith(HeldOutScore.ofLocal(ratings, Mcmc.gibbs()));
    // Three binomial standard errors, on 3,000 cells.
    assertThat(score.coverage()).isCloseTo(0.95, within(0.012));
    assertThat(model.converged()).isTrue();
    assertThat(model.warnings()).isEmpty();
    assertThat(model.iterations()).isBetween(250, 1750);
    assertThat(model.maxRhat()).isLessThanOrEqualTo(1.05);
    assertThat(model.rank()).isEqualTo(3);
  }

  @Test
  void orderCheckpointsAndALostCacheChangeNothingAndBlocksAndUnitsOnlyRounding()
      throws IOException {
    List<Row> cells = new ArrayList<>(SMALL.cells(true));
    long foldersBefore = checkpointFolders();
    double[] plain =
        predictions(brief().fit(spark.createDataFrame(cells, SimulatedRatings.SCHEMA)));
    assertThat(context.getPersistentRDDs()).isEmpty();
    assertThat(checkpointFolders() - foldersBefore).as("the model's own").isEqualTo(2);

    Collections.shuffle(cells, new Random(1));
    Dataset<Row> shuffled = spark.createDataFrame(cells, SimulatedRatings.SCHEMA);
    Progress losing =
        (stage, done, total) ->
            context.getPersistentRDDs().values().forEach(rdd -> rdd.unpersist(true));
    assertThat(predictions(brief().setCheckpointInterval(2).setProgress(losing).fit(shuffled)))
        .isEqualTo(plain);

    Dataset<Row> huge = shuffled.withColumn("value", col("value").multiply(1e200));
    assertThat(
            Arrays.stream(predictions(brief().setBlocks(3).fit(huge)))
                .map(value -> value / 1e200)
                .toArray())
        .containsExactly(plain, within(1e-4));
  }

  @Test
  void aPipelineSavesLoadsAndFlagsUnseenIds(@TempDir Path folder) throws IOException {
    StructType schema = StructType.fromDDL("`user.id` STRING, item LONG, stars FLOAT");
    List<Row> cells = new ArrayList<>(List.of(RowFactory.create("only missing", 1L << 40, null)));
    SMALL
        .cells(true)
        .forEach(
            cell ->
                cells.add(
                    RowFactory.create(
                        "ü," + cell.get(0),
                        (1L << 40) + cell.getInt(1),
                        (float) cell.getDouble(2))));
    BayesianCompletion estimator =
        brief()
            .setChains(2)
            .setKeptDraws(4)
            .setRowCol("user.id")
            .setColumnCol("item")
            .setValueCol("stars")
            .setSdCol("spread");
    new Pipeline().setStages(new PipelineStage[] {estimator}).save(folder + "/plan");
    PipelineModel fitted =
        Pipeline.load(folder + "/plan").fit(spark.createDataFrame(cells, schema));
    fitted.save(folder + "/fit");
    PipelineModel loaded = PipelineModel.load(folder + "/fit");

    Dataset<Row> wanted =
        spark.createDataFrame(
            List.of(
                RowFactory.create("ü,0", 1L << 40, 0f),
                RowFactory.create("only missing", 1L << 40, 1f),
                RowFactory.create("ü,0", 5L, 2f),
                RowFactory.create(null, 5L, 3f)),
            schema);
    List<Row> rows = loaded.transform(wanted).collectAsList();
    assertThat(rows).isEqualTo(fitted.transform(wanted).collectAsList());
    assertThat(loaded.transform(wanted).schema()).isEqualTo(loaded.transformSchema(schema));
    assertThat(rows)
        .extracting(row -> row.<Boolean>getAs("unseen"))
        .containsExactly(false, true, true, true);
    assertThat(rows.get(3).<Double>getAs("spread"))
        .isGreaterThan(rows.get(0).<Double>getAs("spread"));
    BayesianCompletionModel model = (BayesianCompletionModel) loaded.stages()[0];
    assertThat(model.warnings())
        .hasSize(2)
        .first()
        .asString()
        .startsWith("Cells whose value is null or NaN count as missing: 1 of");
    assertThat(model.uid()).isEqualTo(estimator.uid());
    assertThatThrownBy(() -> model.transform(wanted.withColumn("item", col("item").cast("double"))))
        .hasMessageContaining("'item' holds double");
    String own;
    try (Stream<Path> stages = Files.list(folder.resolve("fit/stages"))) {
      own = stages.findFirst().orElseThrow().toString();
    }
    assertThatThrownBy(() -> model.write().overwrite().save(own))
        .hasMessageContaining("another folder");
    assertThatThrownBy(() -> BayesianCompletionModel.load(folder + "/plan"))
        .hasMessageContaining("no completion model");
  }

  @Test
  void oneConstantColumnWithRepeatsAndEmptyBlocksIsAnOrdinaryCase() {
    Dataset<Row> cells = text("a", "x", 4.0, "a", "x", 4.0, "b", "x", 4.0, "c", "x", 4.0);
    BayesianCompletionModel model =
        brief().setRank(0).setBlocks(3).setAllowRepeats(true).fit(cells);
    assertThat(model.rank()).isZero();
    for (Row row : model.transform(cells).collectAsList()) {
      assertThat(row.<Double>getAs("prediction")).isCloseTo(4, within(3 * row.<Double>getAs("sd")));
    }
  }

  @Test
  void decimalIdsWithoutAFractionAreWholeNumbersOfAnySize() {
    String pastALong = "18446744073709551623"; // 2^64 + 7, which as a long would be 7
    Dataset<Row> cells = text("7", "100", 1.0, "-8", "200", 2.0, pastALong, "100", 9.0);
    Dataset<Row> decimals =
        cells
            .withColumn("row", col("row").cast("decimal(38,0)"))
            .withColumn("column", col("column").cast("decimal(5,0)"));
    BayesianCompletionModel model = brief().fit(decimals);
    Dataset<Row> others = cells.withColumn("column", col("column").cast("int"));
    assertThat(model.transform(others).select("prediction", "unseen").collectAsList())
        .isEqualTo(model.transform(decimals).select("prediction", "unseen").collectAsList())
        .doesNotHaveDuplicates()
        .noneMatch(row -> row.getBoolean(1));
    Dataset<Row> fractions = cells.withColumn("column", col("column").cast("decimal(5,1)"));
    assertThatThrownBy(() -> model.transform(fractions)).hasMessageContaining("holds decimal(5,1)");
    assertThat(Ids.currentKind("decimal(10,0)")).isEqualTo(Ids.kind(TEXT, "row"));
  }

  @Test
  void badInputIsRefusedWithItsPlace() {
    Dataset<Row> sound = text("a", "x", 1.0, "b", "y", 2.0);
    assertRefused(brief(), text("a", "x", 1.0, "a", "x", 2.0), "(a, x) occurs 2 times");
    assertRefused(brief(), text("a", "x", Double.POSITIVE_INFINITY), "(a, x) with value Infinity");
    assertRefused(brief(), text("a", null, 1.0), "(a, null) with value 1.0 lacks an id");
    assertRefused(brief(), text("a", "x", Double.NaN), "no cell with a value");
    assertRefused(brief().setRank(3), sound, "rank at most 2");
    assertRefused(brief().setChains(0), sound, "chains must be at least 1");
    assertRefused(brief().setRowCol("user"), sound, "one column named 'user'");
    assertRefused(brief().setValueCol("row"), sound, "'row' holds string");
    assertRefused(brief().setSdCol("value"), sound, "'value' exists already");

    assertThat(context.getPersistentRDDs()).isEmpty();
  }

  @Test
  void everyChainRunsInTheCallersJobGroupAndAFailedJobEndsTheFit() {
    // The second chain gets a pooled thread, which this makes before there is a group to inherit.
    Parallel.forEach(2, 2, task -> {});
    Dataset<Row> cells = text("a", "x", 1.0, "b", "y", 2.0);
    Thread caller = Thread.currentThread();
    Set<String> groups = ConcurrentHashMap.newKeySet();
    Progress cancelling =
        (stage, done, total) -> {
          if (!Thread.currentThread().equals(caller)) {
            groups.add(String.valueOf(context.getLocalProperty("spark.jobGroup.id")));
            context.sc().cancelJobGroupAndFutureJobs("mine");
          }
        };
    context.setJobGroup("mine", "a fit");
    try {
      assertThatThrownBy(
              () -> brief().setChains(2).setKeptDraws(4).setProgress(cancelling).fit(cells))
          .isInstanceOf(IllegalStateException.class)
          .hasCauseInstanceOf(SparkException.class);
    } finally {
      context.clearJobGroup();
    }
    assertThat(groups).containsExactly("mine");
    assertThat(context.getPersistentRDDs()).isEmpty();
  }

  private static BayesianCompletion brief() {
    return new BayesianCompletion()
        .setRank(2)
        .setChains(1)
        .setWarmup(2)
        .setDraws(3)
        .setKeptDraws(2)
        .setBlocks(2);
  }

  private static void assertRefused(
      BayesianCompletion estimator, Dataset<Row> cells, String message) {
    assertThatThrownBy(() -> estimator.fit(cells))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private Dataset<Row> text(Object... triples) {
    return spark.createDataFrame(
        IntStream.range(0, triples.length / 3)
            .mapToObj(k -> RowFactory.create(Arrays.copyOfRange(triples, 3 * k, 3 * k + 3)))
            .toList(),
        TEXT);
  }

  private double[] predictions(BayesianCompletionModel model) {
    return model
        .transform(spark.createDataFrame(SMALL.cells(false), SimulatedRatings.SCHEMA))
        .collectAsList()
        .stream()
        .flatMapToDouble(
            row -> DoubleStream.of(row.<Double>getAs("prediction"), row.<Double>getAs("sd")))
        .toArray();
  }

  private long checkpointFolders() throws IOException {
    if (!context.getCheckpointDir().isPresent()) {
      return 0;
    }
    try (Stream<Path> folders = Files.list(Path.of(URI.create(context.getCheckpointDir().get())))) {
      return folders.count();
    }
  }
}
