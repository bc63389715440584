package org.rankwise.panel.counterfactual;

import org.rankwise.core.draws.Summaries;
import org.rankwise.fit.Summary;

/** Summaries of estimates that are not draws. */
public final class Intervals {

  private Intervals() {}

  /** Returns an estimate without uncertainty. */
  public static Summary none(double estimate) {
    return new Summary(estimate, Double.NaN, Double.NaN, Double.NaN);
  }

  /** Returns the normal interval, or none if the variance is NaN. */
  public static Summary normal(double estimate, double variance, double level) {
    return Summaries.normal(estimate, Math.sqrt(variance), level);
  }
}
