package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.EarlierFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/** Moves a fresh chain to an earlier fit. */
final class WarmStart {
  /** An exact earlier fit may lower a log noise sd by this much at most. */
  private static final double MOST_FALL = 6;

  private WarmStart() {}

  /** Sets the factors, row effects and noise. The first sweep fits all else to them. */
  static void apply(GibbsState state, EarlierFit start) {
    for (TermState term : state.terms) {
      if (term instanceof FactorState factors) {
        start.components(term.term, term.width()).ifPresent(factors::startAt);
      } else if (term instanceof RowEffectState) {
        start.factors(term.term).ifPresent(earlier -> term.setRowFactors(effects(term, earlier)));
      } else {
        term.right.zero();
      }
    }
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

  /** Least squares for a in a right' = the earlier matrix. */
  private static DMatrixRMaj effects(TermState term, Factors earlier) {
    DMatrixRMaj projected =
        Dense.times(earlier.features(null), Dense.inner(earlier.right(), term.right));
    return term.term
        .rows()
        .mask(Matrices.scaled(projected, 1 / Matrices.dot(term.right, term.right)));
  }
}
