package org.rankwise.likelihood;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;
import org.rankwise.core.random.Rng;

/**
 * A Poisson count whose rate is mu = exp(mean) times gamma noise of mean 1. The noise's variance v
 * is the dispersion: var y = mu + v mu^2.
 */
record NegativeBinomialLikelihood(Noise noise) implements LogisticLikelihood, Family.Member {
  /** Beyond this v mu, limits are exact to rounding. Zeros allow means at which mu overflows. */
  private static final double VAST = 1e100;

  @Override
  public double logDensity(double observed, double mean, double variance) {
    if (!supports(observed)) {
      return Double.NEGATIVE_INFINITY;
    }
    double excess = variance * Math.exp(mean);
    double logGrowth =
        excess > VAST
            ? mean + Math.log(variance)
            : excess < 1e-3 ? Math.log1p(excess) : Math.log(1 + excess);
    return Counts.logRising(observed, variance)
        - Counts.logFactorial(observed)
        + observed * mean
        - exponent(observed, variance) * logGrowth;
  }

  @Override
  public void expand(double observed, double mean, double variance, double[] into) {
    double rate = Math.exp(mean);
    if (variance * rate > VAST) {
      into[0] = observed * mean - exponent(observed, variance) * (mean + Math.log(variance));
      into[1] = -1 / variance;
      into[2] = 0;
      return;
    }
    double damping = 1 / (1 + variance * rate);
    into[0] = observed * mean + exponent(observed, variance) * Math.log(damping);
    into[1] = (observed - rate) * damping;
    into[2] = rate * damping * damping * (1 + variance * observed);
  }

  @Override
  public double logVarianceSlope(double observed, double mean, double variance) {
    double rate = Math.exp(mean);
    if (variance * rate > VAST) {
      return Counts.logRisingSlope(observed, variance)
          + (mean + Math.log(variance) - 1) / variance
          - observed;
    }
    return Counts.logRisingSlope(observed, variance)
        + Math.log1p(variance * rate) / variance
        - rate * (1 + variance * observed) / (1 + variance * rate);
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    return Counts.poisson(
        expectation(mean) * Rng.gamma(random, 1 / variance, 1 / variance), random);
  }

  @Override
  public double expectation(double mean) {
    return Counts.rate(mean);
  }

  @Override
  public double link(double expectation) {
    return Math.log(expectation);
  }

  @Override
  public boolean supports(double observed) {
    return Counts.isCount(observed);
  }

  @Override
  public double exponent(double observed, double variance) {
    return observed + 1 / variance;
  }

  @Override
  public double shift(double variance) {
    return Math.log(variance);
  }

  @Override
  public Family family() {
    return new Family("negative-binomial", Map.of());
  }

  @Override
  public String toString() {
    return "negative binomial with " + noise.toString().replace("variance", "dispersion");
  }
}
