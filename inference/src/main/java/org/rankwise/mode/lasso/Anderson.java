package org.rankwise.mode.lasso;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/**
 * Anderson acceleration of a fixed-point iteration. The caller checks that the result is better.
 */
final class Anderson {
  /** The ridge, as a share of the steps' squares, that keeps nearly parallel steps solvable. */
  private static final double RIDGE = 1e-10;

  private Anderson() {}

  /** Returns the mixture of consecutive iterates, weights adding to 1, with the least step. */
  static DMatrixRMaj mixture(List<DMatrixRMaj> iterates) {
    int count = iterates.size() - 1;
    DMatrixRMaj last = iterates.get(count);
    int size = last.getNumElements();
    DMatrixRMaj steps = new DMatrixRMaj(count, size);
    for (int s = 0; s < count; s++) {
      double[] before = iterates.get(s).data;
      double[] after = iterates.get(s + 1).data;
      for (int at = 0; at < size; at++) {
        steps.data[s * size + at] = after[at] - before[at];
      }
    }
    DMatrixRMaj overlaps = Dense.outer(steps, steps);
    Matrices.addToDiagonal(overlaps, RIDGE * CommonOps_DDRM.trace(overlaps));
    if (!Dense.factor(overlaps.data, count)) {
      return last;
    }
    DMatrixRMaj weights = Dense.solveCholesky(overlaps, Matrices.filled(count, 1, 1));
    double total = CommonOps_DDRM.elementSum(weights);
    DMatrixRMaj mixture = last.createLike();
    for (int s = 0; s < count; s++) {
      CommonOps_DDRM.addEquals(mixture, weights.data[s] / total, iterates.get(s + 1));
    }
    return mixture;
  }
}
