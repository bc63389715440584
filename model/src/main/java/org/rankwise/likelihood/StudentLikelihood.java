package org.rankwise.likelihood;

import java.util.Map;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;
import org.rankwise.core.random.Rng;

/** y ~ N(mean, variance / w) with w ~ Gamma(df / 2, rate df / 2). */
final class StudentLikelihood implements SymmetricNoise, Family.Member {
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
  public double logTail(double limit) {
    double beyond =
        0.5 * RegularizedBeta.value(freedom / (freedom + limit * limit), freedom / 2, 0.5);
    if (limit > 0 && beyond < Double.MIN_NORMAL) {
      // Mills' ratio, to first order.
      return logDensity(limit, 0, 1) + Math.log((freedom + limit * limit) / (freedom * limit));
    }
    return limit > 0 ? Math.log(beyond) : Math.log1p(-beyond);
  }

  @Override
  public double tailMean(double limit) {
    return freedom > 1
        ? (freedom + limit * limit)
            / (freedom - 1)
            * Math.exp(logDensity(limit, 0, 1) - logTail(limit))
        : limit;
  }

  /**
   * Beyond the bulk, proposals have the density t (freedom + t^2)^(-freedom / 2 - 1), by inversion.
   */
  @Override
  public double drawAbove(double limit, UniformRandomProvider random) {
    while (limit < 0.5) {
      double t = sample(0, 1, random);
      if (t > limit) {
        return t;
      }
    }
    double least = freedom + limit * limit;
    while (true) {
      double growth = Math.pow(1 - random.nextDouble(), -2 / freedom);
      double t = Math.sqrt(least * growth - freedom);
      if (!(random.nextDouble() * t > limit * Math.sqrt(growth))) {
        return t;
      }
    }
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
