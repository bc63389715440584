package org.rankwise.likelihood;

/** A likelihood with derivatives, as the gradient samplers and the MAP engine need. */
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

  /**
   * Returns a bound, over all observations and means, on minus the second derivative of the log
   * density with respect to the mean. It sets the MAP engine's step. The default, infinity, makes
   * that engine search for a step.
   */
  default double curvatureBound(double variance) {
    return Double.POSITIVE_INFINITY;
  }
}
