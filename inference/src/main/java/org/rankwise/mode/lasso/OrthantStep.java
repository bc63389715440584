package org.rankwise.mode.lasso;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/**
 * An active-set step: the exact minimum of a lasso with the signs of its coefficients held.
 * Coordinate descent crawls once the predictors in use are nearly dependent, as they are close to
 * interpolation.
 */
public final class OrthantStep {
  /**
   * The ridge on the step, as a share of each curvature, that keeps dependent predictors solvable.
   */
  private static final double RIDGE = 1e-12;

  /** Each coefficient that reaches zero on the way costs another factorisation. */
  private static final int MOST_DROPS = 8;

  private OrthantStep() {}

  /** Returns a point at which b'G b / 2 - b'cross + sum of t_j |b_j| is no higher. */
  static DMatrixRMaj from(
      DMatrixRMaj start, double[][] gram, DMatrixRMaj cross, double[] thresholds) {
    DMatrixRMaj b = start.copy();
    for (int drops = 0; drops < MOST_DROPS; drops++) {
      int[] support = Rows.nonZero(b);
      int order = support.length;
      DMatrixRMaj block = new DMatrixRMaj(order, order);
      DMatrixRMaj slope = new DMatrixRMaj(order, 1);
      for (int i = 0; i < order; i++) {
        int j = support[i];
        for (int k = 0; k <= i; k++) {
          block.data[i * order + k] = gram[j][support[k]];
        }
        block.data[i * order + i] *= 1 + RIDGE;
        slope.data[i] =
            cross.data[j] - Matrices.dot(gram[j], b.data) - Math.copySign(thresholds[j], b.data[j]);
      }
      if (order == 0
          || !Dense.factor(block.data, order)
          || advance(b.data, support, Dense.solveCholesky(block, slope).data) == 1) {
        break;
      }
    }
    return b;
  }

  /**
   * Steps on the support until a coefficient reaches zero, and returns the share of the step taken.
   */
  public static double advance(double[] b, int[] support, double[] step) {
    double share = 1;
    int first = -1;
    for (int i = 0; i < support.length; i++) {
      double reach = -b[support[i]] / step[i];
      if (reach > 0 && reach < share) {
        share = reach;
        first = support[i];
      }
    }
    for (int i = 0; i < support.length; i++) {
      b[support[i]] = support[i] == first ? 0 : b[support[i]] + share * step[i];
    }
    return share;
  }
}
