package org.rankwise.result;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;

/**
 * A term's matrix as M = left right'. A null left side is the identity, so that right is M'.
 *
 * <p>A low-rank term's left side has unit prior variance, so a new row's factors are N(0, I). Its
 * left side may have been dropped to save memory, which leaves it with no rows.
 */
public record Factors(@Nullable DMatrixRMaj left, DMatrixRMaj right) {
  /** Returns one entry of M. */
  public double entry(int row, int column) {
    int rank = right.numCols;
    return left == null
        ? right.data[column * rank + row]
        : Matrices.dot(left.data, row * rank, right.data, column * rank, rank);
  }

  /** Returns M, newly formed. */
  public DMatrixRMaj matrix() {
    return left == null ? Matrices.transpose(right) : Dense.outer(left, right);
  }

  /** Returns x'M, for one row of predictors. */
  public double[] combine(double[] x) {
    return Matrices.timesVector(
        right, left == null ? x : Dense.times(DMatrixRMaj.wrap(1, x.length, x), left).data);
  }

  /** Returns the number of values held. */
  public long size() {
    return (long) right.getNumElements() + (left == null ? 0 : left.getNumElements());
  }
}
