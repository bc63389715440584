package org.rankwise.recipe;

import org.rankwise.mode.Estimate;
import org.rankwise.penalised.RankRule;
import org.rankwise.penalised.ReducedRank;

/**
 * Reduced-rank regressions that choose a rank and, but for the first, predictors. Each fits a
 * model's intercept and its one regression term, and leaves out any low-rank term. Responses may be
 * missing. Penalties apply to the data as the model scales them.
 */
public final class SparseRegression {
  private SparseRegression() {}

  /** Least squares under a limit on the rank, which the rank selection criterion chooses. */
  public static Recipe rrr() {
    return Recipe.regression("rrr", Choice.RULE, Choice.NONE, SparseRegression::reducedRank);
  }

  private static Estimate reducedRank(RegressionRun run) {
    int rank =
        run.rank().orElseGet(() -> RankRule.select(run.data(), run.knownNoise(), run.accuracy()));
    run.log().tuned("rank", rank);
    return run.finish(ReducedRank.fit(run.data(), rank, run.accuracy()), 0);
  }
}
