package org.rankwise.recipe.robust;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/**
 * A tail bound on the norm of a row of Gaussian noise. With covariance S, its square passes tr S +
 * 2 |S|_F sqrt(t) + 2 |S|_2 t with chance at most exp(-t) (Laurent and Massart, 2000). Correlation
 * raises the last two terms, which the criterion PIC takes to be those of white noise.
 */
final class NoiseNormBound {
  private NoiseNormBound() {}

  /**
   * Returns that length at t = log(rows), so that at most one good row is expected beyond it.
   *
   * @param residuals of every row, and zero where a row is set aside
   * @param freedom the rows' worth of residuals from which S is estimated
   */
  static double of(DMatrixRMaj residuals, double freedom) {
    DMatrixRMaj products =
        Dense.gram(
            residuals.numRows < residuals.numCols ? Matrices.transpose(residuals) : residuals);
    double largest = Dense.eigen(products).values()[0];
    double t = Math.log(residuals.numRows);
    double frobenius = NormOps_DDRM.normF(products);
    return Math.sqrt(
        (CommonOps_DDRM.trace(products) + 2 * frobenius * Math.sqrt(t) + 2 * largest * t)
            / freedom);
  }
}
