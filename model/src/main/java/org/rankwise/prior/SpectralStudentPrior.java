package org.rankwise.prior;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.family.Family;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.random.Rng;

/** The density det(I + M'M)^(-(m + p + 2) / 2), a Gaussian mixed over W ~ Wishart(d + 2, I_d). */
record SpectralStudentPrior(Scale scale)
    implements SmoothPrior, GaussianMixturePrior, DrawablePrior, Family.Member {
  @Override
  public double logDensity(DMatrixRMaj matrix, DMatrixRMaj gradient) {
    // The determinant is the same on either side, so factor the smaller one.
    boolean wide = matrix.numRows <= matrix.numCols;
    DMatrixRMaj transposed = Matrices.transpose(matrix);
    DMatrixRMaj lower = Dense.gram(wide ? transposed : matrix);
    Matrices.addToDiagonal(lower, 1);
    if (!Dense.factor(lower.data, lower.numRows)) {
      return Double.NEGATIVE_INFINITY;
    }
    DMatrixRMaj solved = Dense.solveCholesky(lower, wide ? matrix : transposed);
    CommonOps_DDRM.scale(-freedom(matrix), wide ? solved : Matrices.transpose(solved), gradient);
    return -0.5 * freedom(matrix) * Triangular.logDeterminant(lower);
  }

  /** Wishart(m + p + 2, (I + M'M)^-1) by Bartlett's decomposition. */
  @Override
  public DMatrixRMaj drawPrecision(DMatrixRMaj vectors, UniformRandomProvider random) {
    int order = vectors.numCols;
    DMatrixRMaj scatter = Dense.gram(vectors);
    Matrices.addToDiagonal(scatter, 1);
    DMatrixRMaj bartlett = new DMatrixRMaj(order, order);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < i; j++) {
        bartlett.unsafe_set(i, j, Rng.normal(random));
      }
      bartlett.unsafe_set(i, i, Math.sqrt(Rng.gamma(random, (freedom(vectors) - i) / 2, 0.5)));
    }
    return Dense.gram(
        Matrices.transpose(Dense.solveLowerTransposed(Dense.cholesky(scatter), bartlett)));
  }

  /** Independent N(0, W^-1) columns, where W is the Gram matrix of rows + 2 normal vectors. */
  @Override
  public DMatrixRMaj draw(int rows, int columns, UniformRandomProvider random) {
    Rng rng = Rng.stream(random.nextLong());
    return Dense.solveLowerTransposed(
        Dense.cholesky(Dense.gram(rng.normals(rows + 2, rows))), rng.normals(rows, columns));
  }

  private static double freedom(DMatrixRMaj matrix) {
    return matrix.numRows + matrix.numCols + 2;
  }

  @Override
  public Family family() {
    return new Family(
        "spectral-student",
        scale.isLearned() ? Map.of() : Map.of("tau2", scale.value() * scale.value()));
  }

  @Override
  public String toString() {
    return "spectral Student with " + scale;
  }
}
