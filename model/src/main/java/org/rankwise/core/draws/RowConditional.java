package org.rankwise.core.draws;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.random.Rng;

/**
 * The factors z ~ N(0, I) of a new row, given residuals r = G z + noise of known precisions W. They
 * are normal with precision P = I + G'WG and mean P^-1 G'W r.
 *
 * @param lower the Cholesky factor of P
 */
record RowConditional(DMatrixRMaj lower, double[] mean) {
  /** Takes one row of loadings G for each observation. */
  static RowConditional of(DMatrixRMaj loadings, double[] residuals, double[] precisions) {
    double[] roots = Arrays.stream(precisions).map(Math::sqrt).toArray();
    DMatrixRMaj whitened = Matrices.scaleRows(loadings, roots);
    DMatrixRMaj precision = Dense.gram(whitened);
    Matrices.addToDiagonal(precision, 1);
    DMatrixRMaj lower = Dense.cholesky(precision);
    DMatrixRMaj scaled = Matrices.scaleRows(DMatrixRMaj.wrap(roots.length, 1, residuals), roots);
    return new RowConditional(
        lower, Dense.solveCholesky(lower, Dense.inner(whitened, scaled)).data);
  }

  double[] sample(Rng rng) {
    double[] factors = new double[mean.length];
    rng.fillNormal(factors);
    Triangular.solveTransposed(lower.data, factors.length, factors);
    Arrays.setAll(factors, k -> factors[k] + mean[k]);
    return factors;
  }

  /** Returns the variance g'P^-1 g of g'z, for each row g of the loadings. */
  double[] variances(DMatrixRMaj loadings) {
    return Matrices.columnSquares(Dense.solveLower(lower, Matrices.transpose(loadings)));
  }
}
