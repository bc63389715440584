package org.rankwise.prior;

import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.random.Rng;

/** The density of u ~ N(0, sd^2). */
record NormalLaw(double sd) implements ScaleLaw {
  @Override
  public double logDensity(double logScale) {
    return -0.5 * logScale * logScale / (sd * sd);
  }

  @Override
  public double slope(double logScale) {
    return -logScale / (sd * sd);
  }

  @Override
  public double drawLog(UniformRandomProvider random) {
    return sd * Rng.normal(random);
  }
}
