package org.rankwise.core.draws;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.core.check.Checks;
import org.rankwise.fit.Summary;

/** Summaries of one quantity, from its draws or from a normal law. */
public final class Summaries {
  private Summaries() {}

  /** Returns the interval of a normal law, or none if the sd is NaN. */
  public static Summary normal(double estimate, double sd, double level) {
    double reach = sd * Math.sqrt(2) * Erf.erfInv(Checks.fraction("The level", level));
    return new Summary(estimate, sd, estimate - reach, estimate + reach);
  }

  /** Returns the mean, sd and equal-tailed interval; a single draw has no uncertainty. */
  public static Summary of(double[] draws, double level) {
    Checks.fraction("The level", level);
    if (draws.length == 1) {
      return new Summary(draws[0], Double.NaN, Double.NaN, Double.NaN);
    }
    // Position p (n + 1) gives intervals whose expected coverage is the level, however few the
    // draws.
    OrderStatistics sorted = new OrderStatistics(draws);
    double mean = StatUtils.mean(draws);
    return new Summary(
        mean,
        Math.sqrt(StatUtils.variance(draws, mean)),
        sorted.interpolated((1 - level) / 2 * (draws.length + 1)),
        sorted.interpolated((1 + level) / 2 * (draws.length + 1)));
  }
}
