package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.ScaleDraws;
import org.rankwise.mcmc.kernel.Slice;

/**
 * The moves of the columns' scales. A scale is drawn in three parameterisations, since each of them
 * alone mixes badly for either strong or faded columns.
 */
final class ShrinkageBlocks {
  private final PanelState state;
  private final Series series;
  private final double[] weighted;

  ShrinkageBlocks(PanelState state) {
    this.state = state;
    series = state.series;
    weighted = new double[series.units];
  }

  /** Draws each scale given its loadings, and then the shared scale. */
  void scales(Rng rng) {
    double[] squares = new double[state.columns - 1];
    for (int k = 1; k < state.columns; k++) {
      double mean = state.treatedMean[k];
      squares[k - 1] = mean * mean;
      for (int i = 0; i < series.units; i++) {
        double offset = state.loadings[k][i] - (series.everTreated[i] ? mean : 0);
        squares[k - 1] += offset * offset;
      }
    }
    state.scales.draw(series.units + 1, squares, new double[squares.length], rng);
  }

  /** Trades each factor's size against that of its loadings and their scale. */
  void balance(Rng rng) {
    for (int k = 1; k < state.columns; k++) {
      double[] factor = state.factors[k];
      double squares = 0;
      for (int t = 1; t < series.periods; t++) {
        squares += state.filter.precision[t] * factor[t] * factor[t];
      }
      double multiplier =
          Math.exp(ScaleDraws.given(series.periods - 1, squares, stretchPrior(k), 0, rng));
      stretchLoadings(k, multiplier);
      Arrays.setAll(factor, t -> factor[t] / multiplier);
    }
  }

  /** Stretches each column's loadings with their scale, under the likelihood. */
  void strengths(Rng rng) {
    for (int k = 1; k < state.columns; k++) {
      double[] loading = state.loadings[k];
      Arrays.setAll(weighted, i -> state.unit.values[i] * loading[i]);
      double curvature = 0;
      double slope = 0;
      double squares = 0;
      int counted = 0;
      for (int t = series.periods - 1; t > 0; t--) {
        squares += Matrices.dot(weighted, counted, loading, counted, series.active[t] - counted);
        counted = series.active[t];
        double pull = state.weight(t) * state.factors[k][t];
        curvature += pull * state.factors[k][t] * squares;
        slope += pull * Matrices.dot(weighted, 0, state.residual[t], 0, counted);
      }
      double growth = growth(k, slope, curvature, rng);
      for (int t = 1; t < series.periods; t++) {
        PanelState.subtract(
            growth * state.factors[k][t], loading, state.residual[t], series.active[t]);
      }
      stretchLoadings(k, 1 + growth);
    }
  }

  private double growth(int k, double slope, double curvature, Rng rng) {
    DoubleUnaryOperator prior = stretchPrior(k);
    DoubleUnaryOperator logDensity =
        log -> {
          double growth = Math.exp(log) - 1;
          return growth * (slope - growth * curvature / 2) + prior.applyAsDouble(log);
        };
    return Math.exp(Slice.step(logDensity, 0, 2, rng)) - 1;
  }

  /** Returns the log prior of log c, when a column's scale is multiplied by c. */
  private DoubleUnaryOperator stretchPrior(int k) {
    return log -> state.scales.logDensity(state.scales.logs[k - 1] + log);
  }

  private void stretchLoadings(int k, double multiplier) {
    double[] loading = state.loadings[k];
    Arrays.setAll(loading, i -> loading[i] * multiplier);
    state.treatedMean[k] *= multiplier;
    state.scales.logs[k - 1] += Math.log(multiplier);
  }
}
