package org.rankwise.mcmc.gibbs;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.random.Rng;

/** The column block on sufficient statistics, by a shortcut if one suits. Chains may share it. */
final class CachedColumnBlock implements Move {
  /** Narrower conditionals are factored faster than a shortcut draws its auxiliary variables. */
  private static final int LEAST_WIDTH = 12;

  private final SufficientStatistics statistics;
  private final List<ColumnShortcut> shortcuts;

  CachedColumnBlock(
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
