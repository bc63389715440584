package org.rankwise.debiased;

import org.rankwise.core.draws.Summaries;
import org.rankwise.fit.Summary;

/** An estimate that is about normal. A variance of zero says that nothing was estimated. */
record NormalEstimate(double value, double variance) {
  Summary summary(double level) {
    return Summaries.normal(value, variance > 0 ? Math.sqrt(variance) : Double.NaN, level);
  }
}
