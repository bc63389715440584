package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import java.util.Optional;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * Draws each response's intercept, coefficients and loadings together, given the rows' features.
 */
public record ColumnBlock() implements Move {
  /** A matrix with more rows is left to the row form, whose cost is not cubic in them. */
  private static final int MAX_WIDTH = 300;

  public static boolean draws(TermState term) {
    return term.hasFreeColumns()
        && !(term instanceof MatrixState
            && term.width() > MAX_WIDTH
            && CoefficientDraw.suits(term));
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    List<TermState> drawn = state.terms.stream().filter(ColumnBlock::draws).toList();
    List<CoefficientPrior> priors = drawn.stream().map(term -> term.drawRightPrior(rng)).toList();
    new MarginUpdate(
            Margin.COLUMNS,
            drawn,
            priors,
            drawn.stream().filter(TermState::learnsColumnScales).toList(),
            false)
        .run(state, Optional.empty(), rng);
  }
}
