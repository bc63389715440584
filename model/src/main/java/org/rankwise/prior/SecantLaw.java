package org.rankwise.prior;

import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.random.Rng;

/** The density cosh(u)^-power. */
record SecantLaw(double power) implements ScaleLaw {
  @Override
  public double logDensity(double logScale) {
    double distance = Math.abs(logScale);
    return -power * (distance + Math.log(1 + Math.exp(-2 * distance)));
  }

  @Override
  public double slope(double logScale) {
    return power * (2 / (1 + Math.exp(2 * logScale)) - 1);
  }

  @Override
  public double drawLog(UniformRandomProvider random) {
    double numerator = Rng.gamma(random, power / 2, 1);
    return 0.5 * Math.log(numerator / Rng.gamma(random, power / 2, 1));
  }
}
