package org.rankwise.prior;

import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;

/** The prior of a scale s, stated as the density of u = log s. */
public interface ScaleLaw {
  /** Returns the log density of u, Jacobian included, up to a constant. */
  double logDensity(double logScale);

  /** Returns the derivative of {@link #logDensity}. */
  double slope(double logScale);

  /** Draws u. Only calibration needs this, and the default refuses. */
  default double drawLog(UniformRandomProvider random) {
    throw new BadInputException("Cannot draw from the scale's law " + this + ". Override drawLog.");
  }

  /** The log-normal law, under which u is N(0, sd^2). */
  static ScaleLaw logNormal(double sd) {
    return new NormalLaw(Checks.positive("The prior sd", sd));
  }

  /** The standard half-Cauchy law. */
  static ScaleLaw halfCauchy() {
    return new SecantLaw(1);
  }

  /**
   * The law under which s^2 is F(freedom, freedom): symmetric in u, with density proportional to
   * cosh(u)^-freedom. One degree of freedom gives the half-Cauchy.
   */
  static ScaleLaw varianceRatio(double freedom) {
    return new SecantLaw(Checks.positive("The degrees of freedom", freedom));
  }
}
