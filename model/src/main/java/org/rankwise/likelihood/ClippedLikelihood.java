package org.rankwise.likelihood;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;
import org.rankwise.core.random.Rng;

/** exp(-rate (y - clip(mean))^2). A clipped cell adds no gradient. */
record ClippedLikelihood(double rate, double bound) implements SmoothLikelihood, Family.Member {
  @Override
  public Noise noise() {
    return Noise.known(0.5 / rate);
  }

  @Override
  public double logDensity(double observed, double mean, double variance) {
    double residual = observed - expectation(mean);
    return -0.5 * (residual * residual / variance + Math.log(2 * Math.PI * variance));
  }

  @Override
  public double meanSlope(double observed, double mean, double variance) {
    return Math.abs(mean) > bound ? 0 : (observed - mean) / variance;
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    return expectation(mean) + Math.sqrt(variance) * Rng.normal(random);
  }

  @Override
  public double expectation(double mean) {
    return Math.max(-bound, Math.min(bound, mean));
  }

  @Override
  public Family family() {
    return new Family("clipped-loss", Map.of("rate", rate, "bound", bound));
  }

  @Override
  public String toString() {
    return "tempered loss at rate " + rate + ", clipped at " + bound;
  }
}
