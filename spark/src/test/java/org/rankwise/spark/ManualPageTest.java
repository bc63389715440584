package org.rankwise.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.spark.example.CompleteRatings;
import org.rankwise.study.Study;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyRunner;

/** Runs the code of docs/spark.md, whose Java must stand in this file word for word. */
class ManualPageTest {
  private static final Path ROOT = Path.of(System.getProperty("rankwise.root"));
  private static final Path PAGE = ROOT.resolve("docs/spark.md");

  private final SparkSession spark = LocalSpark.session();

  @Test
  void everyJavaBlockOfThePageIsInThisFile() throws IOException {
    String source =
        squeezed(
            Files.readString(
                ROOT.resolve("spark/src/test/java/org/rankwise/spark/ManualPageTest.java")));
    assertThat(Pattern.compile("(?s)```java\n(.*?)```").matcher(Files.readString(PAGE)).results())
        .isNotEmpty()
        .allSatisfy(block -> assertThat(source).contains(squeezed(block.group(1))));
  }

  @Test
  void completesADataFrame(@TempDir Path empty) throws IOException {
    SimulatedRatings simulated = new SimulatedRatings(30, 20, 6, 1, 1);
    Dataset<Row> ratings = simulated.frame(spark, true).toDF("user", "item", "stars");
    Dataset<Row> cells = simulated.frame(spark, false).toDF("user", "item", "stars");
    String folder = empty + "/model";

    BayesianCompletion completion =
        new BayesianCompletion().setRowCol("user").setColumnCol("item").setValueCol("stars");
    completion.setRank(1).setWarmup(1).setDraws(2);
    BayesianCompletionModel model = completion.fit(ratings);
    if (!model.converged()) {
      model.warnings().forEach(System.err::println);
    }
    Dataset<Row> predicted = model.transform(cells);
    model.save(folder);

    assertThat(predicted.where("sd > 0 AND NOT isnan(prediction)").collectAsList()).hasSize(30);
    Row fit = spark.read().parquet(folder + "/fit").first();
    assertThat(fit.<String, String>getJavaMap(fit.fieldIndex("settings")))
        .containsEntry("seed", "1")
        .containsEntry("valueCol", "stars");
  }

  @Test
  void spreadsAStudyAndChains() {
    Cluster cluster = Cluster.of(spark);
    StudyResult result = cluster.run(StudyRunner.replicates(100).seed(1), Mine::study);
    Posterior posterior = cluster.fit(() -> Mcmc.gibbs().chains(4).seed(1), Mine::model);

    assertThat(result.row("narrow", "mean", "mean").used()).isEqualTo(100);
    assertThat(posterior.converged()).isTrue();
  }

  @Test
  void theSubmittedProgramPredictsTheSamplesCells(@TempDir Path out) throws IOException {
    Matcher line =
        Pattern.compile("--class (\\S+) \\\\\\s+\\S+\\.jar (\\S+) (\\S+) out \\d+\n")
            .matcher(Files.readString(PAGE));
    assertThat(line.find()).isTrue();
    assertThat(line.group(1)).isEqualTo(CompleteRatings.class.getName());
    Path wanted = ROOT.resolve(line.group(3));
    // It stops the session, and the next test starts another.
    CompleteRatings.main(
        new String[] {
          ROOT.resolve(line.group(2)).toString(), wanted.toString(), out.toString(), "1"
        });
    try (Stream<Path> files = Files.list(out.resolve("predictions"))) {
      Path table = files.filter(file -> file.toString().endsWith(".csv")).findFirst().orElseThrow();
      assertThat(Files.readAllLines(table))
          .hasSameSizeAs(Files.readAllLines(wanted))
          .startsWith("row,column,prediction,sd,unseen");
    }
    assertThat(out.resolve("model/fit")).isDirectory();
  }

  private static String squeezed(String code) {
    return code.replaceAll("\\s", "");
  }

  private static final class Mine {
    private Mine() {}

    static Study<?> study() {
      return ClusterTest.study();
    }

    static Model model() {
      return Model.of(Table.of(Rng.stream(1).normals(20, 1))).plus(Terms.intercept());
    }
  }
}
