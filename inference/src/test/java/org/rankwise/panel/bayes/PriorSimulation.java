package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.List;
import org.rankwise.core.random.Rng;

/** Draws parameters and data from the model's prior, as checks of the sampler need. */
final class PriorSimulation {
  private PriorSimulation() {}

  /**
   * Returns a state from the prior on a design, and overwrites the series' outcomes by data drawn
   * given it. The unit effects have a flat prior, so each series starts at zero.
   */
  static PanelState draw(Series series, Hyperpriors priors, int rank, Rng rng) {
    PanelState state = new PanelState(series, priors, rank);
    Arrays.setAll(state.shape, p -> priors.shape().get(p).draw(rng));
    state.filter.set(state.shape);
    double sharedSd = priors.factorScale() * halfCauchy(rng);
    state.scales.logShared = Math.log(sharedSd);
    for (int k = 1; k <= rank; k++) {
      double sd = sharedSd * halfCauchy(rng);
      double mean = sd * rng.normal();
      state.scales.logs[k - 1] = Math.log(sd);
      state.treatedMean[k] = mean;
      Arrays.setAll(state.loadings[k], i -> (series.everTreated[i] ? mean : 0) + sd * rng.normal());
    }
    Arrays.setAll(state.slopes, j -> priors.flatSd() * rng.normal());
    state.unit.logVariance = priors.noise().draw(rng);
    for (Precisions precisions : List.of(state.unit, state.period)) {
      precisions.logExcessShape = priors.logShape().draw(rng);
      precisions.draw(0, rng);
    }
    double[][] innovations = new double[series.periods][series.units];
    for (int t = 1; t < series.periods; t++) {
      for (int i = 0; i < series.units; i++) {
        innovations[t][i] = rng.normal() / Math.sqrt(state.weight(t) * state.unit.values[i]);
      }
      for (int k = 0; k <= rank; k++) {
        double sd = k == 0 ? priors.flatSd() : 1 / Math.sqrt(state.filter.precision[t]);
        state.factors[k][t] = sd * rng.normal();
        PanelState.subtract(-state.factors[k][t], state.loadings[k], innovations[t], series.units);
      }
    }
    int[] all = new int[series.periods];
    Arrays.fill(all, series.units);
    state.filter.colour(innovations, all, state.outcome);
    for (int t = 0; t < series.periods; t++) {
      double[] outcome = state.outcome[t];
      double[] known = series.outcome[t];
      for (int j = 0; j < state.slopes.length; j++) {
        PanelState.subtract(-state.slopes[j], series.covariates[j][t], outcome, series.units);
      }
      Arrays.setAll(known, i -> Double.isNaN(known[i]) ? Double.NaN : outcome[i]);
    }
    state.derive();
    return state;
  }

  private static double halfCauchy(Rng rng) {
    return Math.tan(Math.PI / 2 * (1 - rng.nextDouble()));
  }
}
