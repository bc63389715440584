package org.rankwise.gibbs;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.linalg.Matrices;
import org.rankwise.random.Rng;

/** Draws the row factors of all latent terms together, afresh, given everything else. */
final class RowBlock implements Move {
  @Override
  public void update(GibbsState state, Rng rng) {
    List<FactorState> latent = state.latentTerms();
    if (latent.isEmpty()) {
      return;
    }
    DMatrixRMaj factors = state.featuresOf(latent);
    DMatrixRMaj priorPrecision =
        Matrices.blockDiagonal(
            latent.stream()
                .map(
                    term -> Matrices.scaled(Matrices.identity(term.width()), 1 / term.leftVariance))
                .toList());
    new LineSampler(
            CellEvidence.forRows(state, state.rightOf(latent)),
            priorPrecision,
            factors,
            Relaxation.NONE)
        .draw(null, rng);
    int from = 0;
    for (FactorState term : latent) {
      term.setLeft(Matrices.columns(factors, from, term.width()));
      from += term.width();
    }
    state.meanChanged();
  }
}
