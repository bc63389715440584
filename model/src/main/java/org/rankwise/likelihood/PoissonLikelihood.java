package org.rankwise.likelihood;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;

/** A count with expectation exp(mean). It has no variance of its own. */
record PoissonLikelihood() implements LinkLikelihood, Family.Member {
  @Override
  public Noise noise() {
    return Noise.known(1);
  }

  @Override
  public double logDensity(double observed, double mean, double variance) {
    return supports(observed)
        ? observed * mean - Math.exp(mean) - Counts.logFactorial(observed)
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public void expand(double observed, double mean, double variance, double[] into) {
    double rate = Math.exp(mean);
    into[0] = observed * mean - rate;
    into[1] = observed - rate;
    into[2] = rate;
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    return Counts.poisson(expectation(mean), random);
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
  public Family family() {
    return new Family("poisson", Map.of());
  }

  @Override
  public String toString() {
    return "Poisson";
  }
}
