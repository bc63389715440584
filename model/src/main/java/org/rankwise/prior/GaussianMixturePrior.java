package org.rankwise.prior;

import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;

/**
 * A prior under which, at scale 1 and given a latent precision matrix W, the rows of the matrix are
 * independent N(0, W^-1), and likewise its columns given another. The Gibbs sampler uses both.
 */
public interface GaussianMixturePrior extends Prior {
  /** Draws W given the vectors, one a row: the matrix at scale 1, or its transpose. */
  DMatrixRMaj drawPrecision(DMatrixRMaj vectors, UniformRandomProvider random);

  /** Tells whether W is always the identity. */
  default boolean hasIndependentEntries() {
    return false;
  }
}
