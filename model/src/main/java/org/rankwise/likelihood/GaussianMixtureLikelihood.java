package org.rankwise.likelihood;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A likelihood that is N(mean, variance / w) given a latent weight w per observation, as the Gibbs
 * sampler needs.
 */
public interface GaussianMixtureLikelihood extends Likelihood {
  /**
   * Draws w given the observation, from its {@code standardResidual} (y - mean) / sqrt(variance).
   */
  double drawWeight(double standardResidual, UniformRandomProvider random);

  /** Tells whether w is always 1, which lets engines cache sufficient statistics. */
  default boolean isGaussian() {
    return false;
  }

  @Override
  default boolean isLocationScale() {
    return true;
  }
}
