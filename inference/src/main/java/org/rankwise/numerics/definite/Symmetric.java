package org.rankwise.numerics.definite;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;

/** Tests, factors and the positive part of a symmetric matrix. */
public final class Symmetric {
  /** A negative eigenvalue below this share of the trace is put down to rounding. */
  private static final double ROUNDING = 1e-10;

  private Symmetric() {}

  /** Decides by one Cholesky factorisation, which costs a tenth of the eigenvalues. */
  public static boolean isSemiDefinite(DMatrixRMaj matrix) {
    DMatrixRMaj lifted = matrix.copy();
    Matrices.addToDiagonal(
        lifted, Math.max(Double.MIN_NORMAL, ROUNDING * CommonOps_DDRM.trace(matrix)));
    return matrix.numRows == 0 || Dense.factor(lifted.data, lifted.numRows);
  }

  /** Returns how many of the leading values stand above the rounding error of the first. */
  public static int rank(double[] values, int order) {
    return (int)
        Arrays.stream(values).filter(value -> value > order * Math.ulp(1.0) * values[0]).count();
  }

  /** Returns V = Q diag(sqrt(values)), from as many leading eigenvectors as there are values. */
  public static DMatrixRMaj factor(DMatrixRMaj vectors, double[] values) {
    return Matrices.scaleColumns(
        Matrices.columns(vectors, 0, values.length),
        Arrays.stream(values).map(Math::sqrt).toArray());
  }

  /** Returns V V', exactly symmetric. */
  public static DMatrixRMaj square(DMatrixRMaj factor) {
    return Dense.gram(Matrices.transpose(factor));
  }

  /** Returns the matrix with its negative eigenvalues set to zero. */
  public static DMatrixRMaj positivePart(DMatrixRMaj matrix) {
    Eigen eigen = Dense.eigen(matrix);
    return square(
        factor(eigen.vectors(), Arrays.stream(eigen.values()).filter(e -> e > 0).toArray()));
  }

  /** Returns the matrix with rows and columns in this order. */
  public static DMatrixRMaj reordered(DMatrixRMaj matrix, int[] order) {
    return CommonOps_DDRM.extract(matrix, order, order.length, order, order.length, null);
  }
}
