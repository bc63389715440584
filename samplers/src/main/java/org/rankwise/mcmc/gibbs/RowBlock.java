package org.rankwise.mcmc.gibbs;

import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/**
 * Draws all row factors and row effects together, given everything else.
 *
 * @param afresh whether the current ones are stale, having been integrated out of an earlier move
 */
record RowBlock(boolean afresh) implements Move {
  @Override
  public void update(GibbsState state, Rng rng) {
    List<TermState> drawn = state.rowTerms();
    if (!drawn.isEmpty()) {
      List<DMatrixRMaj> precisions =
          drawn.stream()
              .map(
                  term ->
                      Matrices.scaled(
                          Matrices.identity(term.width()), 1 / term.rowVariance().orElseThrow()))
              .toList();
      List<TermState> rescaled =
          drawn.stream()
              .filter(term -> term instanceof RowEffectState && term.learnsColumnScales())
              .toList();
      new MarginUpdate(Margin.ROWS, drawn, precisions, rescaled, afresh)
          .run(state, Optional.empty(), rng);
    }
  }
}
