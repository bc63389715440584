package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/** The noise's memory, and its scales by unit and by period. */
final class NoiseBlocks {

  private final PanelState state;
  private final Series series;

  NoiseBlocks(PanelState state) {
    this.state = state;
    series = state.series;
  }

  /** Draws the filter's parameters, with the paths of the factors and of the noise held still. */
  void memory(Rng rng) {
    state.colourFactors();
    state.findNoise();
    for (int p = 0; p < NoiseFilter.PARAMETERS; p++) {
      int own = p;
      Hyperpriors.TruncatedNormal prior = state.priors.shape().get(p);
      state.shape[p] =
          prior.step(value -> logLikelihood(own, value), state.shape[p], prior.sd(), rng);
    }
    state.filter.set(state.shape);
    state.whitenData();
    state.filter.whiten(state.factorPaths, state.allColumns, state.factorScratch);
    for (int t = 1; t < series.periods; t++) {
      for (int k = 0; k < state.columns; k++) {
        state.factors[k][t] = state.factorScratch[t][k];
      }
    }
  }

  private double logLikelihood(int parameter, double value) {
    state.shape[parameter] = value;
    NoiseFilter filter = state.filter;
    filter.set(state.shape);
    filter.whiten(state.factorPaths, state.allColumns, state.factorScratch);
    double sum = -filter.energy(state.noise, series.active, state.unit.values, state.period.values);
    double flat = state.priors.flatSd() * state.priors.flatSd();
    for (int t = 1; t < series.periods; t++) {
      double[] row = state.factorScratch[t];
      sum -=
          row[0] * row[0] / flat
              + filter.precision[t] * Matrices.dot(row, 1, row, 1, row.length - 1);
      // The precisions' logs add up to zero, so only series that end early leave any behind.
      int ended = series.units - series.active[t];
      sum -= ended == 0 ? 0 : ended * Math.log(filter.precision[t]);
    }
    return sum / 2;
  }

  void unitScales(Rng rng) {
    double[] sums = state.unit.squares;
    Arrays.fill(sums, 0);
    for (int t = 1; t < series.periods; t++) {
      double shared = state.weight(t);
      for (int i = 0; i < series.active[t]; i++) {
        sums[i] += shared * state.residual[t][i] * state.residual[t][i];
      }
    }
    state.unit.update(true, rng);
  }

  void periodScales(Rng rng) {
    for (int t = 1; t < series.periods; t++) {
      double sum = 0;
      for (int i = 0; i < series.active[t]; i++) {
        sum += state.unit.values[i] * state.residual[t][i] * state.residual[t][i];
      }
      state.period.squares[t] = state.filter.precision[t] * sum;
    }
    state.period.update(false, rng);
  }

  /** Moves a common multiple from the units' precisions to the periods', which the data allow. */
  void trade(Rng rng) {
    double shape = state.period.shape();
    double total = Arrays.stream(state.period.values).sum();
    double start = state.unit.logVariance;
    DoubleUnaryOperator logLikelihood =
        log -> shape * (series.periods * (log - start) - total * Math.exp(log - start));
    state.unit.logVariance =
        state.priors.noise().step(logLikelihood, start, 3 / Math.sqrt(shape * series.periods), rng);
    double multiple = Math.exp(state.unit.logVariance - start);
    Arrays.setAll(state.period.values, t -> state.period.values[t] * multiple);
    Arrays.setAll(state.unit.values, i -> state.unit.values[i] / multiple);
  }
}
