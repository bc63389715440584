package org.rankwise.prior;

import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;

/**
 * A prior under which, at scale 1 and given a latent precision matrix W, the rows of the matrix are
 * independent N(0, W^-1), or its columns are, or each given its own W. Gibbs needs the columns, and
 * is faster with both. Before a run it tests which of the two {@link #drawPrecision} describes.
 */
public interface GaussianMixturePrior extends Prior {
  /** Draws W given the vectors, one a row: the matrix at scale 1, or its transpose. */
  DMatrixRMaj drawPrecision(DMatrixRMaj vectors, UniformRandomProvider random);

  /** Tells whether W is always the identity. */
  default boolean hasIndependentEntries() {
    return false;
  }

  /**
   * Declares that only the columns are independent given W, as under a scale for each predictor.
   * Then {@link #drawPrecision} is given the transpose alone. A {@link SmoothPrior} need not say,
   * as its gradient tells.
   */
  default boolean isOneSided() {
    return false;
  }
}
