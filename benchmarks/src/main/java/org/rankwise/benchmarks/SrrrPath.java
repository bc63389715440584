package org.rankwise.benchmarks;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.fit.Progress;
import org.rankwise.input.InputFile;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.RowSparse;
import org.rankwise.mode.lasso.Solution;

/**
 * Times a 50-value path of rank-4 sparse reduced-rank regression on one thread: along the path,
 * against fits that share nothing.
 */
public final class SrrrPath {
  private static final int RANK = 4;
  private static final int ROUNDS = 7;
  private static final Accuracy ACCURACY = new Accuracy(1e-6, 100_000, Progress.none());

  private SrrrPath() {}

  /**
   * Prints each way's median processor time, and how far its objectives are from the cold fits'.
   */
  public static void main(String[] args) {
    Suite.require(Files.isDirectory(Suite.DATA), "the yeast data");
    DMatrixRMaj x = InputFile.of(Suite.DATA.resolve("yeast/x.csv")).matrix().table().toMatrix();
    DMatrixRMaj y = InputFile.of(Suite.DATA.resolve("yeast/y.csv")).matrix().table().toMatrix();
    Supplier<Regression> fresh = () -> Regression.of(x, y, true);
    double[] weights = Penalties.equalWeights(x.numCols);
    double[] lambdas = Penalties.grid(Penalties.largest(fresh.get().cross(), weights), 0.01, 50);
    Map<String, Supplier<DoubleFunction<Solution>>> ways = new LinkedHashMap<>();
    ways.put(
        "cold fits",
        () -> lambda -> RowSparse.path(fresh.get(), RANK, weights, ACCURACY).apply(lambda));
    ways.put(
        "cached products",
        () -> {
          Regression shared = fresh.get();
          return lambda -> RowSparse.path(shared, RANK, weights, ACCURACY).apply(lambda);
        });
    ways.put("cached and warm", () -> RowSparse.path(fresh.get(), RANK, weights, ACCURACY));

    Regression data = fresh.get();
    double[] cold = {};
    double coldSeconds = 0;
    for (Map.Entry<String, Supplier<DoubleFunction<Solution>>> way : ways.entrySet()) {
      double[] seconds = new double[ROUNDS];
      List<Solution> fits = List.of();
      for (int round = 0; round < ROUNDS; round++) {
        long began = Figure.processorNanos();
        fits = Arrays.stream(lambdas).mapToObj(way.getValue().get()).toList();
        seconds[round] = (Figure.processorNanos() - began) / 1e9;
      }
      Arrays.sort(seconds);
      double[] objectives = new double[lambdas.length];
      double gap = 0;
      if (cold.length == 0) {
        cold = objectives;
        coldSeconds = seconds[ROUNDS / 2];
      }
      for (int k = 0; k < lambdas.length; k++) {
        Solution fit = fits.get(k);
        objectives[k] =
            data.residualSquares(fit) / 2
                + Penalties.value(Penalties.thresholds(lambdas[k], weights), fit.left());
        gap = Math.max(gap, Math.abs(objectives[k] / cold[k] - 1));
      }
      Figure.print(
          "50 penalties on yeast, " + way.getKey(),
          "%.3f s, %.1f times as fast as cold; objectives within %.0e",
          seconds[ROUNDS / 2],
          coldSeconds / seconds[ROUNDS / 2],
          gap);
    }
  }
}
