package org.rankwise.examples.simulation;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;

/** Compares estimates with a known truth. */
public final class Scores {
  private Scores() {}

  /** Returns the mean squared difference over all cells. */
  public static double squaredError(DMatrixRMaj estimate, DMatrixRMaj truth) {
    return meanSquare(estimate, truth, cell -> true);
  }

  /** Returns |estimate - truth|^2 / |truth|^2. */
  public static double relativeError(DMatrixRMaj estimate, DMatrixRMaj truth) {
    return squaredError(estimate, truth) / squaredError(truth.createLike(), truth);
  }

  /** Returns the same ratio over the cells that are NaN in {@code seen}. */
  public static double relativeHeldOutError(
      DMatrixRMaj estimate, DMatrixRMaj truth, DMatrixRMaj seen) {
    return heldOutError(estimate, truth, seen) / heldOutError(truth.createLike(), truth, seen);
  }

  /** Returns the mean squared difference over the cells that are NaN in {@code seen}. */
  public static double heldOutError(DMatrixRMaj estimate, DMatrixRMaj truth, DMatrixRMaj seen) {
    return meanSquare(estimate, truth, cell -> Double.isNaN(seen.get(cell)));
  }

  /** Returns the share of cells whose 95% interval holds the truth; NaN if any has no interval. */
  public static double coverage(Estimates estimates, DMatrixRMaj truth) {
    int covered = 0;
    for (int i = 0; i < truth.numRows; i++) {
      for (int j = 0; j < truth.numCols; j++) {
        Summary summary = estimates.summary(i, j, 0.95);
        if (Double.isNaN(summary.upper() - summary.lower())) {
          return Double.NaN;
        }
        covered += summary.covers(truth.get(i, j)) ? 1 : 0;
      }
    }
    return (double) covered / truth.getNumElements();
  }

  /** Returns the positions of the cells that are NaN in {@code seen}. */
  public static int[] hidden(DMatrixRMaj seen) {
    return IntStream.range(0, seen.getNumElements())
        .filter(cell -> Double.isNaN(seen.get(cell)))
        .toArray();
  }

  /** Returns the root of the entries' mean square. */
  public static double rootMeanSquare(DMatrixRMaj matrix) {
    return NormOps_DDRM.normF(matrix) / Math.sqrt(matrix.getNumElements());
  }

  /** Returns the entries' sample sd. */
  public static double sd(DMatrixRMaj matrix) {
    return Math.sqrt(StatUtils.variance(matrix.data));
  }

  private static double meanSquare(DMatrixRMaj estimate, DMatrixRMaj truth, IntPredicate counts) {
    double[] errors = CommonOps_DDRM.subtract(estimate, truth, null).data;
    return IntStream.range(0, errors.length)
        .filter(counts)
        .mapToDouble(cell -> errors[cell] * errors[cell])
        .average()
        .orElse(Double.NaN);
  }
}
