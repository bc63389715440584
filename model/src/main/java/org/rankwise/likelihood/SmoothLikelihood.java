package org.rankwise.likelihood;

/** A likelihood with derivatives, as the gradient samplers and the MAP engine need. */
public interface SmoothLikelihood extends Likelihood {
  /** Returns the derivative of the log density with respect to the mean. */
  double meanSlope(double observed, double mean, double variance);

  /**
   * Returns the derivative of the log density with respect to log variance. It is not called when
   * the variance is known. The default is exact for a location-scale family, and otherwise a
   * central difference, which costs two evaluations of the density.
   */
  default double logVarianceSlope(double observed, double mean, double variance) {
    if (isLocationScale()) {
      return 0.5 * ((observed - mean) * meanSlope(observed, mean, variance) - 1);
    }
    // About the cube root of the rounding unit, which balances truncation against rounding error.
    double step = 1e-5;
    return (logDensity(observed, mean, variance * Math.exp(step))
            - logDensity(observed, mean, variance * Math.exp(-step)))
        / (2 * step);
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
