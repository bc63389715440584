package org.rankwise.likelihood;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A cell that is known only to lie beyond a limit, which stands as its observation. Its density is
 * the tail's mass, and its unseen value is the augmentation.
 *
 * @param side 1 if the value lies above the limit, and -1 if below
 * @param limit in the responses' own units, in which predictions are made
 */
record BeyondLimit(SymmetricNoise own, int side, double limit)
    implements SmoothLikelihood, AugmentedLikelihood {
  @Override
  public Noise noise() {
    return own.noise();
  }

  @Override
  public double logDensity(double observed, double mean, double variance) {
    return own.logTail(distance(observed, mean, variance));
  }

  @Override
  public double meanSlope(double observed, double mean, double variance) {
    return side * hazard(distance(observed, mean, variance)) / Math.sqrt(variance);
  }

  @Override
  public double logVarianceSlope(double observed, double mean, double variance) {
    double distance = distance(observed, mean, variance);
    return 0.5 * distance * hazard(distance);
  }

  @Override
  public double curvatureBound(double variance) {
    return own.curvatureBound(variance);
  }

  @Override
  public void augment(
      double observed,
      double mean,
      double variance,
      double power,
      UniformRandomProvider random,
      double[] into) {
    double standard = own.drawAbove(distance(observed, mean, variance), random);
    into[0] = mean + side * Math.sqrt(variance) * standard;
    into[1] = own.drawWeight(standard, random);
  }

  @Override
  public boolean hasFixedWeights() {
    return own.hasFixedWeights();
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    return beyond(
        mean + side * Math.sqrt(variance) * own.drawAbove(distance(limit, mean, variance), random));
  }

  @Override
  public double expectation(double mean, double variance) {
    return beyond(
        mean + side * Math.sqrt(variance) * own.tailMean(distance(limit, mean, variance)));
  }

  @Override
  public String toString() {
    return "censored " + own;
  }

  private double distance(double observed, double mean, double variance) {
    return side * (observed - mean) / Math.sqrt(variance);
  }

  private double hazard(double distance) {
    return Math.exp(own.logDensity(distance, 0, 1) - own.logTail(distance));
  }

  /** Rounding must not carry a value back across the limit. */
  private double beyond(double value) {
    return side > 0 ? Math.max(limit, value) : Math.min(limit, value);
  }
}
