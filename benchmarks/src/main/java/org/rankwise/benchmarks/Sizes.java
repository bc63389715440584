package org.rankwise.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.recipe.Recipe;

/** Time and memory of each kind of fit at a usual size and with ten times the rows, on one core. */
public final class Sizes {
  private static final int ROWS = 500;
  private static final int RANK = 3;
  private static final Mcmc GIBBS = Mcmc.gibbs().chains(1).threads(1).warmup(100).draws(100);

  private Sizes() {}

  /** Prints both sizes' seconds and live heap. */
  public static void main(String[] arguments) {
    compare(
        "Regression, 40 → 40, 200 sweeps",
        (rows, watch) -> {
          DMatrixRMaj x = Rng.stream(1).normals(rows, 40);
          DMatrixRMaj features =
              Matrices.scaled(Dense.times(x, Rng.stream(2).normals(40, RANK)), 0.16);
          return GIBBS.progress(watch).fit(Models.regression(Table.of(x), observed(features, 40)));
        });
    compare(
        "Completion, 40 columns, 200 sweeps",
        (rows, watch) ->
            GIBBS
                .progress(watch)
                .fit(Models.completion(observed(Rng.stream(1).normals(rows, RANK), 40))));
    compare(
        "EV-BIDIFAC, two blocks of 100 columns",
        (rows, watch) -> {
          Table linked =
              observed(Rng.stream(1).normals(rows, RANK), 200)
                  .withSets(
                      Partition.of(List.of("all"), rows),
                      Partition.of(List.of("a", "b"), 100, 100));
          return Recipe.evBidifac()
              .threads(1)
              .solver(PosteriorMode.solver().progress(watch))
              .fit(Models.linked(linked, Modules.all(linked)));
        });
  }

  /** Returns a low-rank table with unit noise and a fifth of its cells missing. */
  private static Table observed(DMatrixRMaj features, int columns) {
    Rng rng = Rng.stream(3);
    DMatrixRMaj y = Dense.outer(features, rng.normals(columns, RANK));
    Arrays.setAll(y.data, k -> rng.nextDouble() < 0.2 ? Double.NaN : y.data[k] + rng.normal());
    return Table.of(y);
  }

  private static void compare(String measure, BiFunction<Integer, Progress, Fit> fit) {
    // The first fit is the JIT compiler's.
    Watch.of(fit, ROWS);
    Watch usual = Watch.of(fit, ROWS);
    Watch large = Watch.of(fit, 10 * ROWS);
    Figure.print(
        measure,
        "%.2f s and %d MB at 500 rows; %.1f times as long and %d MB at 5,000",
        usual.nanos / 1e9,
        usual.bytes >> 20,
        (double) large.nanos / usual.nanos,
        large.bytes >> 20);
  }

  /** Collects the garbage now and then, off the clock, and notes the most that is left. */
  private static final class Watch implements Progress {
    private long nanos;
    private long bytes;

    static Watch of(BiFunction<Integer, Progress, Fit> fit, int rows) {
      Watch watch = new Watch();
      long start = System.nanoTime();
      Objects.requireNonNull(fit.apply(rows, watch));
      watch.nanos += System.nanoTime() - start;
      return watch;
    }

    @Override
    public void report(String stage, long done, long total) {
      if (done == total || Long.bitCount(done) == 1) {
        long start = System.nanoTime();
        System.gc();
        bytes = Math.max(bytes, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        nanos -= System.nanoTime() - start;
      }
    }
  }
}
