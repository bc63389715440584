package org.rankwise.likelihood;

import java.util.Map;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;
import org.rankwise.core.random.Rng;

/** y ~ N(mean, variance / w) with w ~ Gamma(df / 2, rate df / 2). */
final class StudentLikelihood
    implements SmoothLikelihood, GaussianMixtureLikelihood, Family.Member {
  private final double freedom;
  private final Noise noise;
  private final double logConstant;

  StudentLikelihood(double freedom, Noise noise) {
    this.freedom = freedom;
    this.noise = noise;
    logConstant =
        Gamma.logGamma((freedom + 1) / 2)
            - Gamma.logGamma(freedom / 2)
            - 0.5 * Math.log(freedom * Math.PI);
  }

  @Override
  public Noise noise() {
    return noise;
  }

  @Override
  public double logDensity(double observed, double mean, double variance) {
    double residual = observed - mean;
    return logConstant
        - 0.5 * Math.log(variance)
        - 0.5 * (freedom + 1) * Math.log(1 + residual * residual / (freedom * variance));
  }

  @Override
  public double meanSlope(double observed, double mean, double variance) {
    double residual = observed - mean;
    return (freedom + 1) * residual / (freedom * variance + residual * residual);
  }

  @Override
  public double curvatureBound(double variance) {
    return (freedom + 1) / (freedom * variance);
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    return mean
        + Math.sqrt(variance / Rng.gamma(random, freedom / 2, freedom / 2)) * Rng.normal(random);
  }

  @Override
  public double drawWeight(double standardResidual, UniformRandomProvider random) {
    return drawWeight(standardResidual, 1, random);
  }

  @Override
  public double drawWeight(double standardResidual, double power, UniformRandomProvider random) {
    // A draw of very small shape can underflow.
    return Math.max(
        1e-30,
        Rng.gamma(
            random,
            power * (freedom + 1) / 2,
            (freedom + standardResidual * standardResidual) / 2));
  }

  @Override
  public boolean allowsPowers() {
    return true;
  }

  @Override
  public Family family() {
    return new Family("student-t", Map.of("freedom", freedom));
  }

  @Override
  public String toString() {
    return "Student-t(" + freedom + ") with " + noise;
  }
}
