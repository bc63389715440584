package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/** The operations that a back end supplies. Matrices are row-major and never empty. */
interface LinearAlgebra {
  /** Adds {@code scale * op(a) * op(b)} to {@code target}. */
  void multiplyAdd(
      double scale,
      DMatrixRMaj a,
      boolean transposeA,
      DMatrixRMaj b,
      boolean transposeB,
      DMatrixRMaj target);

  /** Returns a'a, both triangles filled. */
  DMatrixRMaj gram(DMatrixRMaj a);

  /** Replaces the lower triangle by its Cholesky factor; false if not positive definite. */
  boolean factor(double[] symmetric, int order);

  /** Replaces {@code b} by L^-1 b or L^-T b, reading only the lower triangle of L. */
  void solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b);

  /** Decomposes a symmetric matrix. */
  Eigen eigen(DMatrixRMaj symmetric);

  /** Returns the thin singular value decomposition. */
  Svd svd(DMatrixRMaj a);
}
