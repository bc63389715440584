package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.ColumnShortcut;
import org.rankwise.mcmc.gibbs.conditionals.CurvatureAugmentation;
import org.rankwise.mcmc.gibbs.conditionals.OwnAxesDraw;
import org.rankwise.mcmc.gibbs.conditionals.SharedFactorDraw;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/** The column block on sufficient statistics, by a shortcut if one suits. Chains may share it. */
public final class CachedColumnBlock implements Move {
  /** Narrower conditionals are factored faster than a shortcut draws its auxiliary variables. */
  private static final int LEAST_WIDTH = 12;

  private final SufficientStatistics statistics;
  private final List<ColumnShortcut> shortcuts;

  public CachedColumnBlock(
      SufficientStatistics statistics, int responses, Supplier<CurvatureAugmentation> raised) {
    this.statistics = statistics;
    shortcuts = List.of(new OwnAxesDraw(statistics, responses), new SharedFactorDraw(raised));
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    List<TermState> terms = state.terms;
    List<TermState> rescaled = terms.stream().filter(TermState::learnsColumnScales).toList();
    List<CoefficientPrior> priors = terms.stream().map(term -> term.drawRightPrior(rng)).toList();
    if (rescaled.isEmpty() && statistics.width() >= LEAST_WIDTH) {
      DMatrixRMaj coefficients = state.rightOf(terms);
      DMatrixRMaj prior = CoefficientPrior.joined(priors, 0, coefficients.numRows).shared();
      double[] precisions = state.precisions();
      for (ColumnShortcut shortcut : shortcuts) {
        if (shortcut.tryDraw(coefficients, prior, precisions, rng)) {
          state.setRight(terms, coefficients);
          return;
        }
      }
    }
    new MarginUpdate(Margin.COLUMNS, terms, priors, rescaled, false)
        .run(state, Optional.of(statistics), rng);
  }
}
