package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/** Moves a fresh chain to an earlier fit. */
final class WarmStart {
  /** An exact earlier fit may lower a log noise sd by this much at most. */
  private static final double MOST_FALL = 6;

  private WarmStart() {}

  /** Sets the factors, row effects and noise. The first sweep fits all else to them. */
  static void apply(GibbsState state, EarlierFit start) {
    state.terms.forEach(term -> term.startAt(start));
    double[] lowest = Arrays.stream(state.logSd).map(logSd -> logSd - MOST_FALL).toArray();
    for (int varianceIndex = 0;
        lowest.length > 0 && varianceIndex < start.draw().variances().length;
        varianceIndex++) {
      int group = state.problem.noise().group(varianceIndex);
      if (group >= 0 && Double.isFinite(start.logSd(varianceIndex))) {
        state.logSd[group] = Math.max(start.logSd(varianceIndex), lowest[group]);
      }
    }
    state.meanChanged();
  }
}
