package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * Rescales each column of a term along with its prior scale, by a random walk on the log
 * multiplier. It does for any log-concave likelihood what {@link ColumnMultipliers} does for a
 * Gaussian one. A column that is in use is turned down after a few cells.
 */
public final class MultiplierBlock implements Move {
  private static final double STEP = 1.2;

  @Override
  public boolean applies(GibbsState state) {
    return state.terms.stream().anyMatch(TermState::learnsColumnScales);
  }

  @Override
  public String draws() {
    return "the scales";
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    List<TermState> terms = state.terms.stream().filter(TermState::learnsColumnScales).toList();
    RankOneTrials trials = new RankOneTrials(state);
    for (TermState term : terms) {
      for (int k = 0; k < term.width(); k++) {
        double logFactor = STEP * rng.nextDouble() * 2 * rng.normal();
        double needed =
            Math.log(rng.nextDouble())
                + term.rescaledLogPrior(k, 0)
                - term.rescaledLogPrior(k, logFactor);
        double[] change =
            Matrices.scaled(Matrices.columns(term.right, k, 1), Math.expm1(logFactor)).data;
        if (trials.attempt(Matrices.column(term.features(), k), change, needed) > needed) {
          trials.commit();
          term.rescaleColumn(k, logFactor);
        }
      }
    }
    state.meanChanged();
  }
}
