package org.rankwise.likelihood;

/** A likelihood with derivatives, as the gradient samplers need. */
public interface SmoothLikelihood extends Likelihood {
  /** Returns the derivative of the log density with respect to the mean. */
  double meanSlope(double observed, double mean, double variance);

  /**
   * Returns the derivative of the log density with respect to log variance. The default holds for
   * location-scale families, and is not called when the variance is known.
   */
  default double logVarianceSlope(double observed, double mean, double variance) {
    return 0.5 * ((observed - mean) * meanSlope(observed, mean, variance) - 1);
  }
}
