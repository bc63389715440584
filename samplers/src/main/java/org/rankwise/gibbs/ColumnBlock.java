package org.rankwise.gibbs;

import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.linalg.Matrices;
import org.rankwise.problem.SufficientStatistics;
import org.rankwise.random.Rng;

/**
 * Draws each response's intercept, coefficients and loadings together, given the rows' features.
 * Then it rescales each factor column along with its prior scale, so that columns can fade and
 * return quickly (the non-centred half of an interweaving; {@link ScaleBlock} is the centred half).
 */
final class ColumnBlock implements Move {
  /** A matrix with more rows is left to the row form, whose cost is not cubic in them. */
  private static final int MAX_WIDTH = 300;

  private final Optional<SufficientStatistics> statistics;

  ColumnBlock(Optional<SufficientStatistics> statistics) {
    this.statistics = statistics;
  }

  static boolean draws(TermState term) {
    return term instanceof FactorState || term.width() <= MAX_WIDTH || !CoefficientDraw.suits(term);
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    List<TermState> free =
        state.terms.stream().filter(term -> statistics.isPresent() || draws(term)).toList();
    DMatrixRMaj priorPrecision =
        Matrices.blockDiagonal(free.stream().map(term -> term.drawRightPrecision(rng)).toList());
    DMatrixRMaj right = state.rightOf(free);
    LineEvidence evidence =
        statistics.isPresent()
            ? new CachedEvidence(statistics.get(), right, state.precisions())
            : CellEvidence.forColumns(state, state.featuresOf(free));
    ColumnMultipliers multipliers =
        state.factorTerms().stream().anyMatch(FactorState::learnsColumnScales)
            ? new ColumnMultipliers(right.numCols)
            : null;
    new LineSampler(evidence, priorPrecision, right, Relaxation.OVER).draw(multipliers, rng);
    state.setRight(free, right);
    int from = 0;
    for (TermState term : free) {
      if (multipliers != null
          && term instanceof FactorState factors
          && factors.learnsColumnScales()) {
        multipliers.rescale(factors, from, rng);
      }
      from += term.width();
    }
  }
}
