package org.rankwise.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.chain.Chain;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.chain.Thinned;
import org.rankwise.mcmc.gibbs.ratings.RatingsScales;

/** One Gibbs chain whose lines are on the executors and whose scales are on the driver. */
final class BlockedChain implements Chain {
  /** The draws that the store is first spaced for, when the stopping rule decides their number. */
  private static final int EXPECTED_DRAWS = 500;

  private final BlockedTable table;
  private final FitOptions options;
  private final Lineage lineage;
  private final Jobs jobs;
  private final int number;
  private final RatingsScales scales;
  private final Thinned<Kept> kept;

  /** The sweeps since {@link #base}. They stay cached, so a loss costs only the lost partitions. */
  private final List<BlockedSweep> recent = new ArrayList<>();

  /** The last checkpoint, or the start. */
  private JavaRDD<BlockState> base;

  private long sweeps;
  private double[] monitored;

  /**
   * A draw for the model: its lines, which are checkpointed, and the scales that they were drawn
   * under.
   */
  record Kept(JavaRDD<BlockState> lines, CellPredictor.Scales scales) {}

  BlockedChain(
      BlockedTable table, FitOptions options, Lineage lineage, Jobs jobs, int number, int rank) {
    this.table = table;
    this.options = options;
    this.lineage = lineage;
    this.jobs = jobs;
    this.number = number;
    Rng rng = Rng.stream(options.run().seed, number, -1);
    scales =
        new RatingsScales(
            table.lines(Axis.ROWS), table.lines(Axis.COLUMNS), table.cells, rank, rng);
    base = lineage.hold(BlockedSweep.start(table, rank, rng), false);
    RunOptions run = options.run();
    kept =
        new Thinned<>(
            options.keptDraws() / run.chains,
            run.draws.orElse(Math.min(EXPECTED_DRAWS, run.maxDraws.orElseThrow())));
    monitored = new double[monitoredNames(table).size()];
  }

  /** Names the noise sd and the sampled cells, which pair the sampled rows and columns in turn. */
  static List<String> monitoredNames(BlockedTable table) {
    List<String> rows = table.sampledIds(Axis.ROWS);
    List<String> columns = table.sampledIds(Axis.COLUMNS);
    return Stream.concat(
            Stream.of("sigma"),
            IntStream.range(0, Math.max(rows.size(), columns.size()))
                .mapToObj(
                    k ->
                        "fitted["
                            + rows.get(k % rows.size())
                            + ","
                            + columns.get(k % columns.size())
                            + "]"))
        .toList();
  }

  RatingsScales scales() {
    return scales;
  }

  List<Kept> kept() {
    return kept.items();
  }

  @Override
  public void warmUp(int iteration, int total) {
    sweep(false);
  }

  @Override
  public void advance(int iteration) {
    List<Kept> before = List.copyOf(kept());
    long done = sweeps;
    kept.offer(
        iteration,
        () -> {
          CellPredictor.Scales current = CellPredictor.Scales.of(scales);
          sweep(true);
          return new Kept(base, current);
        });
    if (sweeps == done) {
      sweep(false);
    }
    before.stream()
        .map(Kept::lines)
        .filter(lines -> !isKept(lines) && !lines.equals(base))
        .forEach(lineage::discard);
  }

  @Override
  public double[] monitored() {
    return monitored.clone();
  }

  /** Frees all but the kept draws. Nothing may be computed from the freed states afterwards. */
  void release() {
    recent.forEach(BlockedSweep::deleteShuffles);
    recent.stream().map(BlockedSweep::drawn).forEach(lineage::discard);
    recent.clear();
    if (isKept(base)) {
      base.unpersist(false);
    } else {
      lineage.discard(base);
    }
  }

  private void sweep(boolean keeping) {
    Rng rng = Rng.stream(options.run().seed, number, sweeps++);
    JavaRDD<BlockState> state = recent.isEmpty() ? base : recent.get(recent.size() - 1).drawn();
    BlockedSweep sweep = BlockedSweep.from(state, table, scales, rng);
    boolean cut = keeping || recent.size() + 1 >= options.checkpointInterval();
    lineage.hold(sweep.half(), false);
    lineage.hold(sweep.drawn(), cut);
    BlockedSweep.Result result = jobs.run(() -> sweep.run(scales.rank() + 1, table.sampledLines()));
    lineage.discard(sweep.half());
    if (cut) {
      sweep.deleteShuffles();
      release();
      base = sweep.drawn();
    } else {
      recent.add(sweep);
    }
    monitored = monitor(result);
    scales.update(result.sums(), rng);
  }

  private double[] monitor(BlockedSweep.Result result) {
    int rank = scales.rank();
    double[] rows = result.sampledRows();
    double[] columns = result.sampledColumns();
    double[] values = new double[monitored.length];
    values[0] = scales.noiseSd();
    for (int k = 1; k < values.length; k++) {
      int row = (k - 1) * (rank + 1) % rows.length;
      int column = (k - 1) * (rank + 1) % columns.length;
      values[k] =
          rows[row + rank]
              + columns[column + rank]
              + Matrices.dot(rows, row, columns, column, rank);
    }
    return values;
  }

  private boolean isKept(JavaRDD<BlockState> lines) {
    return kept().stream().anyMatch(draw -> draw.lines().equals(lines));
  }
}
