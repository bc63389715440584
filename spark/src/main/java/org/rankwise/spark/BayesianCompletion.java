package org.rankwise.spark;

import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReadable;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.chain.RunOptions;

/**
 * Bayesian completion of a DataFrame of (row, column, value), by Gibbs sampling with the cells and
 * both factor matrices held in blocks. The model is {@link org.rankwise.model.Models#ratings} with
 * factors about zero. With the values standardised by their overall mean and sd,
 *
 * <pre>
 * value_ij ~ N(a_i + b_j + u_i'v_j, sigma^2)
 * a_i ~ N(0, s_a^2)   b_j ~ N(0, s_b^2)   u_ik ~ N(0, 1)   v_jk ~ N(0, s_k^2)
 * </pre>
 *
 * <p>Here s_a, s_b, s_k / s, s and c are standard half-Cauchy, and sigma^2 / c^2 is F(6, 6). The
 * data and the options fix the result, whatever the cluster and whichever executors it loses.
 */
public final class BayesianCompletion extends Estimator<BayesianCompletionModel>
    implements CompletionColumns, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private transient @Nullable Progress progress;

  /** Makes an estimator with the default options. */
  public BayesianCompletion() {
    this(Identifiable.randomUID("bayesianCompletion"));
  }

  /** Makes one with a given identity, as Spark does to copy or load it. */
  public BayesianCompletion(String uid) {
    this.uid = uid;
    Schemas.defaults(this).forEach(pair -> setDefault(pair.param(), pair.value()));
    setDefault(valueCol(), "value");
    setDefault(rank(), 0);
    setDefault(chains(), 2);
    setDefault(warmup(), 150);
    setDefault(draws(), 0);
    setDefault(maxDraws(), 2000);
    setDefault(keptDraws(), 100);
    setDefault(blocks(), 0);
    setDefault(checkpointInterval(), 10);
    setDefault(seed(), 1L);
    setDefault(allowRepeats(), false);
  }

  /** Returns a reader of saved estimators. */
  public static MLReader<BayesianCompletion> read() {
    return new DefaultParamsReadable<BayesianCompletion>() {}.read();
  }

  /** Loads a saved estimator. */
  public static BayesianCompletion load(String path) {
    return read().load(path);
  }

  /** The numeric column of values, in which null and NaN are missing; the default is "value". */
  public Param<String> valueCol() {
    return new Param<>(this, "valueCol", "the column of values; null and NaN are missing");
  }

  /** The number of factors, of which surplus ones fade; the default, 0, learns it. */
  public IntParam rank() {
    return new IntParam(this, "rank", "the number of factors, or 0 to learn it");
  }

  /** The number of chains; the default is 2. */
  public IntParam chains() {
    return new IntParam(this, "chains", "the number of chains");
  }

  /** Each chain's warm-up sweeps; the default is 150. */
  public IntParam warmup() {
    return new IntParam(this, "warmup", "each chain's warm-up sweeps");
  }

  /** Each chain's sweeps after warm-up; the default, 0, runs until the chains have converged. */
  public IntParam draws() {
    return new IntParam(
        this, "draws", "each chain's sweeps after warm-up, or 0 to run until converged");
  }

  /** The cap on each chain's draws when running until converged; the default is 2000. */
  public IntParam maxDraws() {
    return new IntParam(this, "maxDraws", "the cap on draws when running until converged");
  }

  /** The most draws that the model keeps, evenly spaced over all chains; the default is 100. */
  public IntParam keptDraws() {
    return new IntParam(this, "keptDraws", "the most draws that the model keeps");
  }

  /** The blocks of rows and of columns; the default, 0, takes sqrt(cells / 50000). */
  public IntParam blocks() {
    return new IntParam(
        this, "blocks", "the blocks of rows and of columns, or 0 to choose by size");
  }

  /** The most sweeps between checkpoints; the default is 10. It changes no result. */
  public IntParam checkpointInterval() {
    return new IntParam(this, "checkpointInterval", "the most sweeps between checkpoints");
  }

  /** The seed; the default is 1. */
  public LongParam seed() {
    return new LongParam(this, "seed", "the random seed");
  }

  /** Whether a cell may be observed more than once; by default that is refused. */
  public BooleanParam allowRepeats() {
    return new BooleanParam(this, "allowRepeats", "whether a cell may be observed more than once");
  }

  /** Sets {@link #rowCol}. */
  public BayesianCompletion setRowCol(String value) {
    return with(rowCol(), value);
  }

  /** Sets {@link #columnCol}. */
  public BayesianCompletion setColumnCol(String value) {
    return with(columnCol(), value);
  }

  /** Sets {@link #predictionCol}. */
  public BayesianCompletion setPredictionCol(String value) {
    return with(predictionCol(), value);
  }

  /** Sets {@link #sdCol}. */
  public BayesianCompletion setSdCol(String value) {
    return with(sdCol(), value);
  }

  /** Sets {@link #unseenCol}. */
  public BayesianCompletion setUnseenCol(String value) {
    return with(unseenCol(), value);
  }

  /** Sets {@link #valueCol}. */
  public BayesianCompletion setValueCol(String value) {
    return with(valueCol(), value);
  }

  /** Sets {@link #rank}. */
  public BayesianCompletion setRank(int value) {
    return with(rank(), value);
  }

  /** Sets {@link #chains}. */
  public BayesianCompletion setChains(int value) {
    return with(chains(), value);
  }

  /** Sets {@link #warmup}. */
  public BayesianCompletion setWarmup(int value) {
    return with(warmup(), value);
  }

  /** Sets {@link #draws}. */
  public BayesianCompletion setDraws(int value) {
    return with(draws(), value);
  }

  /** Sets {@link #maxDraws}. */
  public BayesianCompletion setMaxDraws(int value) {
    return with(maxDraws(), value);
  }

  /** Sets {@link #keptDraws}. */
  public BayesianCompletion setKeptDraws(int value) {
    return with(keptDraws(), value);
  }

  /** Sets {@link #blocks}. */
  public BayesianCompletion setBlocks(int value) {
    return with(blocks(), value);
  }

  /** Sets {@link #checkpointInterval}. */
  public BayesianCompletion setCheckpointInterval(int value) {
    return with(checkpointInterval(), value);
  }

  /** Sets {@link #seed}. */
  public BayesianCompletion setSeed(long value) {
    return with(seed(), value);
  }

  /** Sets {@link #allowRepeats}. */
  public BayesianCompletion setAllowRepeats(boolean value) {
    return with(allowRepeats(), value);
  }

  /** Sets a listener on the driver, which may also cancel the fit. It is not saved. */
  public BayesianCompletion setProgress(Progress listener) {
    progress = listener;
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public BayesianCompletionModel fit(Dataset<?> cells) {
    transformSchema(cells.schema());
    FitOptions options = options();
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(cells.sparkSession().sparkContext());
    Jobs jobs = new Jobs(context);
    FittedTable fitted;
    try (Lineage lineage = new Lineage(context)) {
      fitted = jobs.run(() -> sample(cells, options, lineage, jobs));
    }
    fitted.report().warnings().forEach(log()::warn);
    return copyValues(new BayesianCompletionModel(uid, fitted), ParamMap.empty()).setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    String name = getOrDefault(valueCol());
    DataType type = Ids.typeOf(schema, name);
    if (!(type instanceof NumericType)) {
      throw new BadInputException(
          "Column '"
              + name
              + "' holds "
              + type.catalogString()
              + ", not numbers. Cast it to double.");
    }
    return Schemas.withPredictions(schema, this);
  }

  @Override
  public BayesianCompletion copy(ParamMap extra) {
    BayesianCompletion copy = copyValues(new BayesianCompletion(uid), extra);
    copy.progress = progress;
    return copy;
  }

  private FittedTable sample(Dataset<?> cells, FitOptions options, Lineage lineage, Jobs jobs) {
    StructType schema = cells.schema();
    Dataset<Row> data =
        cells.select(
            Ids.text(schema, getRowCol()).as("row"),
            Ids.text(schema, getColumnCol()).as("column"),
            Ids.named(getOrDefault(valueCol())).cast(DataTypes.DoubleType).as("value"));

    BlockedTable table = new BlockedTable(data, options, lineage);
    BlockedRun.Result run = new BlockedRun(table, options, lineage, jobs).run();
    return new FittedTable(
        LineDraws.of(
            cells.sparkSession(), table, Axis.ROWS, run.draws(), Ids.kind(schema, getRowCol())),
        LineDraws.of(
            cells.sparkSession(),
            table,
            Axis.COLUMNS,
            run.draws(),
            Ids.kind(schema, getColumnCol())),
        new CellPredictor(
            table.centre,
            table.spread,
            run.draws().stream().map(BlockedChain.Kept::scales).toList()),
        run.report(),
        Stream.of(params())
            .collect(
                Collectors.toMap(
                    param -> param.name(), param -> Objects.toString(getOrDefault(param)))));
  }

  private FitOptions options() {
    RunOptions run = new RunOptions();
    run.chains = count(chains());
    run.warmup = count(warmup());
    run.draws = count(draws()) == 0 ? OptionalInt.empty() : OptionalInt.of(count(draws()));
    run.maxDraws = OptionalInt.of(count(maxDraws()));
    run.seed = (long) getOrDefault(seed());
    // Each chain has a thread on the driver, so one's tasks fill the cluster while another waits.
    run.threads = run.chains;
    run.progress = progress == null ? Progress.none() : progress;
    return new FitOptions(
        count(rank()),
        run,
        count(keptDraws()),
        count(blocks()),
        count(checkpointInterval()),
        (boolean) getOrDefault(allowRepeats()));
  }

  private int count(IntParam param) {
    return (int) getOrDefault(param);
  }

  private <T> BayesianCompletion with(Param<T> param, T value) {
    set(param, value);
    return this;
  }
}
