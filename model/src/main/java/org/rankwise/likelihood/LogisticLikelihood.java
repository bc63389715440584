package org.rankwise.likelihood;

import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.random.PolyaGamma;

/**
 * A likelihood proportional to exp(y s) / (1 + exp s)^b, with s = mean + shift. Given a
 * Polya-Gamma(b, s) variable it is Gaussian in the mean (Polson, Scott and Windle 2013).
 */
public interface LogisticLikelihood extends LinkLikelihood, AugmentedLikelihood {
  /** Returns b. */
  double exponent(double observed, double variance);

  /** Returns the shift. */
  double shift(double variance);

  /**
   * Given omega ~ PG(power b, s), the cell observes s as power (y - b / 2) / omega, with precision
   * omega.
   */
  @Override
  default void augment(
      double observed,
      double mean,
      double variance,
      double power,
      UniformRandomProvider random,
      double[] into) {
    double shift = shift(variance);
    double exponent = exponent(observed, variance);
    double omega = PolyaGamma.draw(power * exponent, mean + shift, random);
    into[0] = power * (observed - exponent / 2) / omega - shift;
    into[1] = omega * variance;
  }

  @Override
  default boolean allowsPowers() {
    return true;
  }
}
