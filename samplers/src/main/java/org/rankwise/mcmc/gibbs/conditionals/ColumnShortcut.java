package org.rankwise.mcmc.gibbs.conditionals;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.random.Rng;

/** A draw of every response's coefficients that needs no factorisation per response. */
public interface ColumnShortcut {
  /**
   * Redraws each response's row in place, or returns false where it would mix slowly. That choice
   * never depends on the coefficients, so it keeps the move exact.
   *
   * @param prior the prior precision of a row
   * @param precisions of each response's noise
   */
  boolean tryDraw(DMatrixRMaj coefficients, DMatrixRMaj prior, double[] precisions, Rng rng);
}
