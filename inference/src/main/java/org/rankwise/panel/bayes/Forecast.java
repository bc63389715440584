package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Rng;

/**
 * The untreated outcomes of the treated units under a state, in original units, by unit and then
 * period. A cell without an untreated outcome is predicted from all the data. One that has an
 * outcome is predicted from the unit's earlier periods and the other units, as a check of the fit.
 */
final class Forecast {
  private final PanelState state;
  private final Series series;
  private final int[] members;
  private final int[] all;
  private final double[][] innovations;
  private final double[][] paths;

  Forecast(PanelState state) {
    this.state = state;
    series = state.series;
    members =
        IntStream.range(0, series.units)
            .filter(i -> series.everTreated[i])
            .boxed()
            .sorted(Comparator.comparingInt(i -> series.original[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    all = new int[series.periods];
    Arrays.fill(all, members.length);
    innovations = new double[series.periods][members.length];
    paths = new double[series.periods][members.length];
  }

  int size() {
    return members.length * series.periods;
  }

  /** Writes a draw of the outcomes or, without a generator, their mean given the state. */
  void write(@Nullable Rng rng, double[] out) {
    for (int t = 0; t < series.periods; t++) {
      for (int m = 0; m < members.length; m++) {
        int i = members[m];
        double innovation = t < series.length[i] ? state.residual[t][i] : shock(i, t, rng);
        for (int k = 0; k < state.columns; k++) {
          innovation += state.factors[k][t] * state.loadings[k][i];
        }
        innovations[t][m] = innovation;
      }
    }
    state.filter.colour(innovations, all, paths);
    for (int m = 0; m < members.length; m++) {
      int i = members[m];
      for (int t = 0; t < series.periods; t++) {
        double value = paths[t][m];
        if (t > 0 && !Double.isNaN(series.outcome[t][i])) {
          value += shock(i, t, rng) - state.residual[t][i];
        }
        for (int j = 0; j < state.slopes.length; j++) {
          value += state.slopes[j] * series.covariates[j][t][i];
        }
        out[m * series.periods + t] =
            series.centre.unsafe_get(series.original[i], t) + series.scale * value;
      }
    }
  }

  static double mean(double[] forecast, int[] places) {
    double sum = 0;
    for (int place : places) {
      sum += forecast[place];
    }
    return sum / places.length;
  }

  private double shock(int i, int t, @Nullable Rng rng) {
    return rng == null ? 0 : rng.normal() / Math.sqrt(state.weight(t) * state.unit.values[i]);
  }
}
