package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.GaussianBatch;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;
import org.rankwise.mcmc.gibbs.state.TermState;
import org.rankwise.mcmc.kernel.Slice;

/**
 * The log likelihood as a function of multipliers 1 + d_k on the columns of the drawn coefficients:
 * slope'd - d' curvature d / 2, summed over the rows of the coefficients as they are drawn.
 */
final class ColumnMultipliers {
  private final int width;
  private final double[] slope;
  private final double[] curvature;

  /** The residuals' sum of squares times their precisions, if all lines came with their cells. */
  double squares;

  ColumnMultipliers(int width) {
    this.width = width;
    slope = new double[width];
    curvature = new double[width * width];
  }

  /** Includes some lines, by their {@link GaussianBatch#weightedSums}. */
  void observe(DMatrixRMaj sums) {
    squares += 2 * CommonOps_DDRM.elementSum(sums) - CommonOps_DDRM.trace(sums);
    for (int a = 0; a < width; a++) {
      slope[a] -= sums.get(width, a);
      for (int b = 0; b <= a; b++) {
        double entry = sums.get(a, b);
        curvature[a * width + b] += entry;
        slope[a] -= entry;
        slope[b] -= b < a ? entry : 0;
      }
    }
  }

  /** Includes a batch of rows. */
  void observe(PrecisionAndScore.Batch batch, DMatrixRMaj moves, DMatrixRMaj after) {
    DMatrixRMaj gradients = batch.gradients().copy();
    Dense.addTimes(-1, moves, batch.curvature(), gradients);
    for (int from = 0; from < after.data.length; from += width) {
      for (int k = 0; k < width; k++) {
        slope[k] += gradients.data[from + k] * after.data[from + k];
      }
    }
    double[] gram = Dense.gram(after).data;
    Arrays.setAll(curvature, k -> curvature[k] + gram[k] * batch.curvature().data[k]);
  }

  /** Includes the sums over other rows, whose columns lie here at ascending {@code positions}. */
  void add(ColumnMultipliers part, int[] positions) {
    squares += part.squares;
    for (int a = 0; a < part.width; a++) {
      slope[positions[a]] += part.slope[a];
      for (int b = 0; b <= a; b++) {
        curvature[positions[a] * width + positions[b]] += part.curvature[a * part.width + b];
      }
    }
  }

  /**
   * Draws a multiplier for each column of a term. Terms must come in the order of their columns.
   */
  void rescale(TermState term, int from, Rng rng) {
    for (int k = 0; k < term.width(); k++) {
      int column = k;
      int at = from + k;
      double logFactor =
          Slice.step(
              u -> {
                double change = Math.exp(u) - 1;
                return term.rescaledLogPrior(column, u)
                    + change * (slope[at] - 0.5 * change * curvature[at * width + at]);
              },
              0,
              2,
              rng);
      term.rescaleColumn(k, logFactor);
      double change = Math.exp(logFactor) - 1;
      squares -= change * (2 * slope[at] - change * curvature[at * width + at]);
      for (int later = at + 1; later < width; later++) {
        slope[later] -= curvature[later * width + at] * change;
      }
    }
  }
}
