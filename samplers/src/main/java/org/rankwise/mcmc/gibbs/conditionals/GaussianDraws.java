package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;

/** A draw from a small normal conditional in its canonical form. */
public final class GaussianDraws {
  private GaussianDraws() {}

  /** Draws N(P^-1 g, P^-1) for each column g, or nothing if rounding has left P singular. */
  public static Optional<DMatrixRMaj> given(DMatrixRMaj precision, DMatrixRMaj gradients, Rng rng) {
    DMatrixRMaj lower = precision.copy();
    if (!Dense.factor(lower.data, lower.numRows)) {
      return Optional.empty();
    }
    DMatrixRMaj whitened = Dense.solveLower(lower, gradients);
    CommonOps_DDRM.addEquals(whitened, rng.normals(whitened.numRows, whitened.numCols));
    return Optional.of(Dense.solveLowerTransposed(lower, whitened));
  }
}
