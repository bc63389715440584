package org.rankwise.mcmc.gibbs.moves;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.SufficientStatistics;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.CachedPrecisionAndScore;
import org.rankwise.mcmc.gibbs.conditionals.CoefficientPrior;
import org.rankwise.mcmc.gibbs.conditionals.OverRelaxation;
import org.rankwise.mcmc.gibbs.conditionals.PrecisionAndScore;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.TermState;

/**
 * Draws some terms' coefficients on every row, or every column, a set at a time. Then it rescales
 * each column along with its prior scale, so that columns can fade and return quickly: the
 * non-centred half of an interweaving, of which {@link ScaleBlock} is the centred half.
 *
 * @param priors the prior of each drawn term's coefficients
 * @param rescaled the drawn terms whose scales belong to this side
 * @param afresh whether the current coefficients are stale, and so may not influence the draw
 */
record MarginUpdate(
    Margin side,
    List<TermState> drawn,
    List<CoefficientPrior> priors,
    List<TermState> rescaled,
    boolean afresh) {
  void run(GibbsState state, Optional<SufficientStatistics> statistics, Rng rng) {
    Optional<BitSet> even =
        statistics.isEmpty() ? DensePrecisionAndScore.evenColumns(state) : Optional.empty();
    DMatrixRMaj slopes = even.isPresent() ? state.slopeTable() : null;
    ColumnMultipliers multipliers =
        new ColumnMultipliers(drawn.stream().mapToInt(TermState::width).sum());
    for (int s = 0; s < side.scope(state.terms.get(0)).partition().count(); s++) {
      MarginSet set = new MarginSet(state, side, s, drawn);
      DMatrixRMaj coefficients = set.coefficients(set.free);
      if (coefficients.numCols == 0) {
        continue;
      }
      PrecisionAndScore likelihood;
      if (statistics.isPresent()) {
        likelihood = new CachedPrecisionAndScore(statistics.get(), state.precisions());
      } else {
        likelihood =
            slopes == null
                ? new SparsePrecisionAndScore(set, coefficients.numCols)
                : new DensePrecisionAndScore(
                    set, even.orElseThrow(), coefficients, slopes, afresh ? null : rng);
      }
      CoefficientPrior prior = set.prior(drawn, priors);
      ColumnMultipliers part = new ColumnMultipliers(coefficients.numCols);
      new MarginSampler(
              likelihood, prior, coefficients, afresh ? OverRelaxation.NONE : OverRelaxation.OVER)
          .draw(set, rescaled.isEmpty() ? null : part, rng);
      set.store(coefficients);
      multipliers.add(
          part,
          set.free.stream()
              .flatMapToInt(term -> IntStream.range(offset(term), offset(term) + term.width()))
              .toArray());
    }
    rescaled.forEach(term -> multipliers.rescale(term, offset(term), rng));
    state.meanChanged();
    if (statistics.isEmpty() && slopes == null && !rescaled.isEmpty() && state.hasOneNoise()) {
      state.holdSquares(Math.max(0, multipliers.squares) * Math.exp(2 * state.logSd[0]));
    }
  }

  private int offset(TermState term) {
    return drawn.stream().limit(drawn.indexOf(term)).mapToInt(TermState::width).sum();
  }
}
