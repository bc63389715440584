package org.rankwise.panel.bayes;

import java.util.Arrays;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/**
 * Draws all of a unit's holes jointly, in time proportional to its length. A backward pass gathers
 * what later residuals say about a change x in the filter's state (level, drift, AR part), as
 * exp(-x'Qx / 2 + h'x); a forward pass then draws each hole's change of innovation.
 */
final class HoleBlock {
  /** What each part of the state adds to the prediction. */
  private static final double[] SEEN = {1, 0, 1};

  private final PanelState state;
  private final Series series;
  private final double[][] quadratic = new double[3][3];
  private final double[] linear = new double[3];

  // By period, the log density of the innovation's change v is v (pull - coupling'x) - curvature
  // v^2 / 2.
  private final double[][] coupling;
  private final double[] curvature;
  private final double[] pull;

  HoleBlock(PanelState state) {
    this.state = state;
    series = state.series;
    coupling = new double[series.periods][3];
    curvature = new double[series.periods];
    pull = new double[series.periods];
  }

  void holes(Rng rng) {
    for (int i : series.withHoles) {
      Arrays.stream(quadratic).forEach(row -> Arrays.fill(row, 0));
      Arrays.fill(linear, 0);
      for (int t = series.length[i] - 1; t >= 0; t--) {
        gather(i, t);
        stepBack(state.filter.carry[t]);
      }
      draw(i, rng);
    }
  }

  private void gather(int i, int t) {
    double[] gain = state.filter.gain[t];
    double[] a = coupling[t];
    double weight = state.weight(t) * state.unit.values[i];
    for (int r = 0; r < 3; r++) {
      a[r] = Matrices.dot(quadratic[r], gain);
    }
    curvature[t] = Matrices.dot(a, gain) + weight;
    pull[t] = Matrices.dot(linear, gain) - weight * state.residual[t][i];
    boolean hole = Double.isNaN(series.outcome[t][i]);
    for (int r = 0; r < 3; r++) {
      linear[r] -= pull[t] * (hole ? a[r] / curvature[t] : SEEN[r]);
      for (int c = 0; c < 3; c++) {
        // A hole's innovation is integrated out; an outcome's must offset the prediction's change.
        quadratic[r][c] +=
            hole
                ? -a[r] * a[c] / curvature[t]
                : curvature[t] * SEEN[r] * SEEN[c] - (a[r] * SEEN[c] + SEEN[r] * a[c]);
      }
    }
  }

  /** Replaces Q by A'QA and h by A'h, for the transition A. */
  private void stepBack(double[] carry) {
    for (double[] row : quadratic) {
      transposeTimes(carry, row);
    }
    for (int c = 0; c < 3; c++) {
      quadratic[1][c] = carry[0] * quadratic[0][c] + carry[1] * quadratic[1][c];
      quadratic[2][c] *= carry[2];
    }
    transposeTimes(carry, linear);
  }

  private static void transposeTimes(double[] carry, double[] vector) {
    vector[1] = carry[0] * vector[0] + carry[1] * vector[1];
    vector[2] *= carry[2];
  }

  private void draw(int i, Rng rng) {
    double level = 0;
    double drift = 0;
    double cycle = 0;
    for (int t = 0; t < series.length[i]; t++) {
      double[] carry = state.filter.carry[t];
      level += carry[0] * drift;
      drift *= carry[1];
      cycle *= carry[2];
      double change = -level - cycle;
      if (Double.isNaN(series.outcome[t][i])) {
        double[] a = coupling[t];
        change =
            (pull[t] - a[0] * level - a[1] * drift - a[2] * cycle) / curvature[t]
                + rng.normal() / Math.sqrt(curvature[t]);
        state.outcome[t][i] += change + level + cycle;
      }
      state.residual[t][i] += change;
      double[] gain = state.filter.gain[t];
      level += gain[0] * change;
      drift += gain[1] * change;
      cycle += gain[2] * change;
    }
  }
}
