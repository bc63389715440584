package org.rankwise.likelihood;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A symmetric scale mixture whose upper tail is known, so that it can be censored. T has scale 1.
 */
interface SymmetricNoise extends SmoothLikelihood, GaussianMixtureLikelihood {
  /** Returns the log of the probability that T exceeds a limit. */
  double logTail(double limit);

  /** Returns the mean of T given that it does, or the limit if that mean is infinite. */
  double tailMean(double limit);

  /** Draws T given that it does. */
  double drawAbove(double limit, UniformRandomProvider random);
}
