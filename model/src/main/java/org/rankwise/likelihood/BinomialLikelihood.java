package org.rankwise.likelihood;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;

/** The successes in some trials, each of probability 1 / (1 + exp(-mean)). It has no variance. */
record BinomialLikelihood(int trials) implements LogisticLikelihood, Family.Member {
  @Override
  public Noise noise() {
    return Noise.known(1);
  }

  @Override
  public double logDensity(double observed, double mean, double variance) {
    if (!supports(observed)) {
      return Double.NEGATIVE_INFINITY;
    }
    double ways =
        Counts.logFactorial(trials)
            - Counts.logFactorial(observed)
            - Counts.logFactorial(trials - observed);
    return ways
        + (mean > 0 ? observed - trials : observed) * mean
        - trials * Math.log1p(Math.exp(-Math.abs(mean)));
  }

  @Override
  public void expand(double observed, double mean, double variance, double[] into) {
    double odds = Math.exp(-Math.abs(mean));
    double likelier = 1 / (1 + odds);
    into[0] = (mean > 0 ? observed - trials : observed) * mean + trials * Math.log(likelier);
    into[1] = observed - trials * (mean > 0 ? likelier : odds * likelier);
    into[2] = trials * odds * likelier * likelier;
  }

  @Override
  public double curvatureBound(double variance) {
    return trials / 4.0;
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    return Counts.binomial(trials, 1 / (1 + Math.exp(-mean)), random);
  }

  @Override
  public double expectation(double mean) {
    return trials / (1 + Math.exp(-mean));
  }

  @Override
  public double link(double expectation) {
    return Math.log(expectation / (trials - expectation));
  }

  @Override
  public boolean supports(double observed) {
    return Counts.isCount(observed) && observed <= trials;
  }

  @Override
  public double exponent(double observed, double variance) {
    return trials;
  }

  @Override
  public double shift(double variance) {
    return 0;
  }

  @Override
  public Family family() {
    return new Family("binomial", Map.of("trials", (double) trials));
  }

  @Override
  public String toString() {
    return trials == 1 ? "Bernoulli" : "binomial with " + trials + " trials";
  }
}
