package org.rankwise.likelihood;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;
import org.rankwise.core.random.Rng;
import org.rankwise.core.random.StandardNormal;

/** y ~ N(mean, variance). */
record GaussianLikelihood(Noise noise) implements SymmetricNoise, Family.Member {
  @Override
  public double logDensity(double observed, double mean, double variance) {
    double residual = observed - mean;
    return -0.5 * (residual * residual / variance + Math.log(2 * Math.PI * variance));
  }

  @Override
  public double meanSlope(double observed, double mean, double variance) {
    return (observed - mean) / variance;
  }

  @Override
  public double curvatureBound(double variance) {
    return 1 / variance;
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    return mean + Math.sqrt(variance) * Rng.normal(random);
  }

  @Override
  public double drawWeight(double standardResidual, UniformRandomProvider random) {
    return 1;
  }

  @Override
  public boolean isGaussian() {
    return true;
  }

  @Override
  public double logTail(double limit) {
    return StandardNormal.logMass(limit, Double.POSITIVE_INFINITY);
  }

  @Override
  public double tailMean(double limit) {
    return Math.exp(StandardNormal.logDensity(limit) - logTail(limit));
  }

  @Override
  public double drawAbove(double limit, UniformRandomProvider random) {
    return StandardNormal.between(limit, Double.POSITIVE_INFINITY, random);
  }

  @Override
  public Family family() {
    return new Family("gaussian", Map.of());
  }

  @Override
  public String toString() {
    return "Gaussian with " + noise;
  }
}
