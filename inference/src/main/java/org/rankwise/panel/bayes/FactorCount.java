package org.rankwise.panel.bayes;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Progress;

/** How many factors a state uses, and how many columns a run should have. */
final class FactorCount {
  private static final int FIRST_CAP = 4;
  private static final int PILOT_SWEEPS = 100;

  private FactorCount() {}

  /** Doubles the columns until a short chain leaves at least two of them faded. */
  static int cap(Series series, int limit, long seed, Progress progress) {
    for (int cap = FIRST_CAP; cap < limit; cap *= 2) {
      Rng rng = Rng.stream(seed, -2, cap);
      PanelState state = new PanelState(series, Hyperpriors.DEFAULT, cap).scatter(rng);
      PanelSweep sweep = new PanelSweep(state);
      for (int done = 1; done <= PILOT_SWEEPS; done++) {
        sweep.run(rng);
        Reports.advance(progress, "counting factors", done, PILOT_SWEEPS);
      }
      if (inUse(state) < cap - 1) {
        return cap;
      }
    }
    return limit;
  }

  /** Counts the factor term's singular values above the largest that its noise would have. */
  static int inUse(PanelState state) {
    Series series = state.series;
    DMatrixRMaj left = new DMatrixRMaj(series.units, state.columns - 1);
    DMatrixRMaj right = new DMatrixRMaj(series.periods, state.columns - 1);
    double[] precisions = state.unit.values;
    for (int k = 1; k < state.columns; k++) {
      // What all units share is a period effect.
      double mean = Matrices.dot(precisions, state.loadings[k]) / Arrays.stream(precisions).sum();
      for (int i = 0; i < series.units; i++) {
        left.unsafe_set(i, k - 1, Math.sqrt(precisions[i]) * (state.loadings[k][i] - mean));
      }
      for (int t = 1; t < series.periods; t++) {
        right.unsafe_set(t, k - 1, Math.sqrt(state.weight(t)) * state.factors[k][t]);
      }
    }
    double edge = Math.sqrt(series.units - 1.0) + Math.sqrt(series.periods - 1.0);
    return (int)
        Arrays.stream(Dense.singularValuesOfProduct(left, right)).filter(s -> s > edge).count();
  }
}
