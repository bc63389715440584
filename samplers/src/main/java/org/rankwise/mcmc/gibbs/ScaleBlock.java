package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.kernel.Slice;
import org.rankwise.prior.ScaleLaw;

/**
 * Draws the scales of row effects and of factor columns given their values, and then each shared
 * scale.
 */
final class ScaleBlock implements Move {
  @Override
  public void update(GibbsState state, Rng rng) {
    for (TermState term : state.terms) {
      if (term instanceof RowEffectState effects && effects.learnsColumnScales()) {
        double start = effects.logScale;
        effects.logScale =
            ScaleDraws.given(
                term.term.rows().size(),
                Matrices.dot(term.features(), term.features()),
                u -> effects.rescaledLogPrior(0, u - start),
                start,
                rng);
      }
    }
    state.factorTerms().forEach(term -> drawScales(term, rng));
  }

  static void drawScales(FactorState term, Rng rng) {
    double[] squares = Matrices.columnSquares(term.standardRight());
    for (int k = 0; term.learnsColumnScales() && k < squares.length; k++) {
      // A new column is zero until it is first drawn, which says nothing of its scale.
      if (squares[k] > 0) {
        term.logScale[k] =
            ScaleDraws.given(
                term.term.columns().size(),
                squares[k],
                term::scaleLogDensity,
                term.logScale[k],
                rng);
      }
    }
    if (term.prior.scale().isLearned()) {
      drawShared(term, Arrays.stream(squares).sum(), rng);
    }
  }

  private static void drawShared(FactorState term, double squares, Rng rng) {
    DoubleUnaryOperator prior =
        u -> term.prior.scale().law().logDensity(u - term.term.logScaleCentre());
    if (term.learnsColumnScales()) {
      ScaleLaw law = term.prior.columnScale().law();
      term.logShared =
          Slice.step(
              u ->
                  prior.applyAsDouble(u)
                      + Arrays.stream(term.logScale).map(own -> law.logDensity(own - u)).sum(),
              term.logShared,
              1.5,
              rng);
    } else {
      double ratio = term.prior.columnScale().value();
      term.logShared =
          ScaleDraws.given(
              (double) term.width() * term.term.columns().size(),
              squares / (ratio * ratio),
              prior,
              term.logShared,
              rng);
      Arrays.fill(term.logScale, term.logShared + Math.log(ratio));
    }
  }
}
