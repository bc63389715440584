package org.rankwise.panel.bayes;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.gibbs.RankSearch;

/** How many factors a state uses, and how many columns a run should have. */
final class FactorCount {
  private static final int FIRST_CAP = 4;
  private static final int PILOT_SWEEPS = 100;

  private final Series series;
  private final long seed;
  private int cap = FIRST_CAP;
  private Rng rng;
  private PanelState state;
  private PanelSweep sweep;

  private FactorCount(Series series, long seed) {
    this.series = series;
    this.seed = seed;
    restart();
  }

  /** Doubles the columns until a short chain leaves enough of them idle. */
  static int cap(Series series, int limit, long seed, Progress progress) {
    if (limit <= FIRST_CAP) {
      return limit;
    }
    FactorCount pilot = new FactorCount(series, seed);
    RankSearch.pilot(
        PILOT_SWEEPS, () -> pilot.sweep.run(pilot.rng), () -> pilot.raise(limit), progress);
    return pilot.cap;
  }

  private boolean raise(int limit) {
    if (!RankSearch.isCrowded(inUse(state), cap)) {
      return false;
    }
    cap = Math.min(2 * cap, limit);
    restart();
    return cap < limit;
  }

  /** The filter's arrays are sized for the columns, so each cap has a new chain. */
  private void restart() {
    rng = Rng.stream(seed, -2, cap);
    state = new PanelState(series, Hyperpriors.DEFAULT, cap).scatter(rng);
    sweep = new PanelSweep(state);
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
