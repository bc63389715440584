package org.rankwise.prior;

import org.ejml.data.DMatrixRMaj;

/** A prior with a differentiable density, as the gradient samplers need. */
@FunctionalInterface
public interface SmoothPrior extends Prior {
  /**
   * Returns the log density at scale 1, up to a constant, and overwrites {@code gradient} with its
   * derivative. The matrix is predictors by responses, and must not be changed.
   */
  double logDensity(DMatrixRMaj matrix, DMatrixRMaj gradient);
}
