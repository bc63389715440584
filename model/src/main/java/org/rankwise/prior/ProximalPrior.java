package org.rankwise.prior;

import org.ejml.data.DMatrixRMaj;

/** A prior exp(-penalty) with a proximal step, as the MAP engine needs. It need not be smooth. */
public interface ProximalPrior extends Prior {
  /** Returns minus the log density at scale 1, up to a constant. The matrix must not be changed. */
  double penalty(DMatrixRMaj matrix);

  /** Returns the M that minimises penalty(M) + |M - target|^2 / (2 step). */
  DMatrixRMaj prox(DMatrixRMaj target, double step);
}
