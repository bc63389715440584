package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import java.util.Optional;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * Draws all row factors and row effects together, given everything else.
 *
 * @param afresh whether the current ones are stale, having been integrated out of an earlier move
 */
public record RowBlock(boolean afresh) implements Move {
  @Override
  public void update(GibbsState state, Rng rng) {
    List<TermState> drawn = state.rowTerms();
    if (!drawn.isEmpty()) {
      List<TermState> rescaled =
          drawn.stream()
              .filter(term -> !term.hasFreeColumns() && term.learnsColumnScales())
              .toList();
      new MarginUpdate(
              Margin.ROWS,
              drawn,
              drawn.stream().map(TermState::rowPrior).toList(),
              rescaled,
              afresh)
          .run(state, Optional.empty(), rng);
    }
  }
}
