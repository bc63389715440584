package org.rankwise.likelihood;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A likelihood that is N(mean, variance / w) given a latent weight w per observation, as the Gibbs
 * sampler needs.
 */
public interface GaussianMixtureLikelihood extends AugmentedLikelihood {
  /**
   * Draws w given the observation, from its {@code standardResidual} (y - mean) / sqrt(variance).
   */
  double drawWeight(double standardResidual, UniformRandomProvider random);

  /**
   * Draws the precision's multiplier for a cell whose density is raised to a power, its weight in
   * the model. Called only if {@link #allowsPowers} holds.
   */
  default double drawWeight(double standardResidual, double power, UniformRandomProvider random) {
    return power;
  }

  /** Tells whether a power of the density is still a mixture, so that Gibbs can weight cells. */
  @Override
  default boolean allowsPowers() {
    return isGaussian();
  }

  /** Tells whether w is always 1, which lets engines cache sufficient statistics. */
  default boolean isGaussian() {
    return false;
  }

  @Override
  default boolean isLocationScale() {
    return true;
  }

  @Override
  default boolean hasFixedWeights() {
    return isGaussian();
  }

  @Override
  default void augment(
      double observed,
      double mean,
      double variance,
      double power,
      UniformRandomProvider random,
      double[] into) {
    double standard = (observed - mean) / Math.sqrt(variance);
    into[0] = observed;
    into[1] = power == 1 ? drawWeight(standard, random) : drawWeight(standard, power, random);
  }
}
