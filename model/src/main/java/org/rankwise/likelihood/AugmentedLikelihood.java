package org.rankwise.likelihood;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A likelihood that latent variables make Gaussian, as Gibbs needs. Given them, a cell is one
 * observation z ~ N(mean, variance / w). Under a {@link LinkLikelihood} that need hold only as a
 * function of the mean.
 */
public interface AugmentedLikelihood extends Likelihood {
  /**
   * Draws the latent variables given the observation, and writes z and then w.
   *
   * @param power the cell's weight in the model, which is 1 unless {@link #allowsPowers} holds
   */
  void augment(
      double observed,
      double mean,
      double variance,
      double power,
      UniformRandomProvider random,
      double[] into);

  /**
   * Tells whether a power of the density has an augmentation too, so that Gibbs can weight cells.
   */
  default boolean allowsPowers() {
    return false;
  }

  /** Tells whether w is always the power, which lets Gibbs integrate the row factors out. */
  default boolean hasFixedWeights() {
    return false;
  }
}
