package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/** The covariance D + V V' of a row of residuals, with the latent row factors integrated out. */
public record RowCovariance(double[] variances, DMatrixRMaj loadings) {

  /** Returns the covariance's inverse times {@code b}, by Woodbury's identity. */
  public DMatrixRMaj solve(DMatrixRMaj b) {
    double[] precisions = Arrays.stream(variances).map(variance -> 1 / variance).toArray();
    DMatrixRMaj solved = Matrices.scaleRows(b, precisions);
    if (loadings.numCols > 0) {
      DMatrixRMaj weighted = Matrices.scaleRows(loadings, precisions);
      DMatrixRMaj core = Dense.inner(loadings, weighted);
      Matrices.addToDiagonal(core, 1);
      Dense.addTimes(
          -1,
          weighted,
          Dense.solveCholesky(Dense.cholesky(core), Dense.inner(weighted, b)),
          solved);
    }
    return solved;
  }

  /** Returns D + V V'. */
  public DMatrixRMaj matrix() {
    DMatrixRMaj matrix = Matrices.diagonal(variances);
    Dense.addOuter(1, loadings, loadings, matrix);
    return matrix;
  }

  public DMatrixRMaj inverse() {
    return solve(Matrices.identity(variances.length));
  }
}
