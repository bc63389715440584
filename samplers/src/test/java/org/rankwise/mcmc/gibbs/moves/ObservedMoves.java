package org.rankwise.mcmc.gibbs.moves;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/** The parts of {@link CollapsedSweep} that use only observed cells, as moves to be tried alone. */
public final class ObservedMoves {
  private ObservedMoves() {}

  private interface Part {
    void move(GibbsState state, HolePatterns patterns, DMatrixRMaj residual, Rng rng);
  }

  /** Returns those that a state's sweep has, by name. */
  public static Map<String, Move> of(GibbsState first) {
    HolePatterns patterns = HolePatterns.of(first.cells);
    if (!ObservedCovarianceDraw.pays(first.cells, patterns)) {
      return Map.of();
    }
    Map<String, Part> parts = new TreeMap<>();
    if (NoiseRidge.suits(first, first.latentTerms())) {
      parts.put(
          "NoiseRidge",
          (state, holes, residual, rng) ->
              new NoiseRidge(state, state.latentTerms(), new ObservedScatter(holes, residual))
                  .move(rng));
    }
    parts.put(
        "ObservedCovarianceDraw",
        (state, holes, residual, rng) ->
            new ObservedCovarianceDraw()
                .update(state, state.latentTerms(), new ObservedScatter(holes, residual), rng));
    parts.put("ObservedRegression", ObservedMoves::regress);
    Map<String, Move> moves = new TreeMap<>();
    parts.forEach(
        (name, part) ->
            moves.put(
                name,
                (state, rng) -> {
                  DMatrixRMaj residual = state.cells.table();
                  List<TermState> known = CollapsedSweep.known(state);
                  Dense.addOuter(-1, state.featuresOf(known), state.rightOf(known), residual);
                  patterns.clear(residual);
                  part.move(state, patterns, residual, rng);
                  state.meanChanged();
                  new RowBlock(true).update(state, rng);
                }));
    return moves;
  }

  private static void regress(GibbsState state, HolePatterns holes, DMatrixRMaj residual, Rng rng) {
    DMatrixRMaj covariance = state.rowCovariance(state.latentTerms()).matrix();
    ObservedRegression regression =
        new ObservedRegression(
            holes, new ObservedScatter(holes, residual).precisions(covariance), residual);
    CollapsedSweep.known(state).forEach(term -> regression.draw(term, state.cells.count(), rng));
  }
}
