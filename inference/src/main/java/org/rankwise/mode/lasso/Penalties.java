package org.rankwise.mode.lasso;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/** Weights and grids of penalties. A weight may be infinite, which shuts its row out. */
public final class Penalties {
  private Penalties() {}

  /** Returns weights of 1. */
  public static double[] equalWeights(int count) {
    return Matrices.filled(count, 1, 1).data;
  }

  /** Returns |pilot|^-power. */
  public static double[] adaptiveWeights(double[] pilot, double power) {
    return Arrays.stream(pilot).map(size -> Math.pow(Math.abs(size), -power)).toArray();
  }

  /** Returns lambda times each weight, where zero times infinity is infinite. */
  public static double[] thresholds(double lambda, double[] weights) {
    return Arrays.stream(weights).map(w -> Double.isInfinite(w) ? w : lambda * w).toArray();
  }

  /** Returns the sum of t_j |row j| over the non-zero rows. */
  public static double value(double[] thresholds, DMatrixRMaj rows) {
    return GroupPenalty.ROWS.penalty(thresholds, rows);
  }

  /** Returns the least lambda at which a {@link GroupLasso} has no penalised row. */
  public static double largest(DMatrixRMaj cross, double[] weights) {
    double[] norms = Rows.norms(cross);
    return IntStream.range(0, norms.length)
        .filter(j -> weights[j] > 0)
        .mapToDouble(j -> norms[j] / weights[j])
        .max()
        .orElse(0);
  }

  /** Returns a falling grid's values above {@code last}, and then that. */
  public static double[] downTo(double[] grid, double last) {
    return DoubleStream.concat(
            Arrays.stream(grid).filter(value -> value > last), DoubleStream.of(last))
        .toArray();
  }

  /** Returns values that fall in equal ratios from {@code largest} to that share of it. */
  public static double[] grid(double largest, double share, int count) {
    return IntStream.range(0, count)
        .mapToDouble(k -> largest * Math.pow(share, k / Math.max(1.0, count - 1)))
        .toArray();
  }
}
