package org.rankwise.mcmc.gibbs.moves;

import org.rankwise.core.problem.Cells;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/** The cells' expansions at the current means, and at a trial that adds a b' to them. */
final class RankOneTrials {
  private final Cells cells;
  private final CellExpansions expansions;
  private final double[] expansion = new double[3];
  private Layer current;
  private Layer trial;

  /** A value for each cell. */
  static final class Layer {
    final double[] slopes;
    final double[] curvatures;
    private final double[] means;
    private final double[] values;

    private Layer(double[] means) {
      this.means = means;
      values = new double[means.length];
      slopes = new double[means.length];
      curvatures = new double[means.length];
    }
  }

  RankOneTrials(GibbsState state) {
    cells = state.cells;
    expansions = new CellExpansions(state);
    current = new Layer(state.means());
    trial = new Layer(new double[cells.count()]);
    for (int cell = 0; cell < cells.count(); cell++) {
      set(current, cell, current.means[cell]);
    }
  }

  Layer current() {
    return current;
  }

  Layer trial() {
    return trial;
  }

  /**
   * Returns the gain in log likelihood, or minus infinity as soon as it is sure to be below {@code
   * needed}. By concavity no cell gains more than its tangent says.
   */
  double attempt(double[] a, double[] b, double needed) {
    double bound = 0;
    for (int cell = 0; cell < cells.count(); cell++) {
      bound += current.slopes[cell] * a[cells.row(cell)] * b[cells.column(cell)];
    }
    for (int cell = 0; cell < cells.count(); cell++) {
      double change = a[cells.row(cell)] * b[cells.column(cell)];
      set(trial, cell, current.means[cell] + change);
      bound += trial.values[cell] - current.values[cell] - current.slopes[cell] * change;
      if (!(bound > needed)) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return bound;
  }

  /** Makes the last trial current. */
  void commit() {
    Layer spare = current;
    current = trial;
    trial = spare;
  }

  private void set(Layer layer, int cell, double mean) {
    expansions.expand(cell, mean, expansion);
    layer.means[cell] = mean;
    layer.values[cell] = expansion[0];
    layer.slopes[cell] = expansion[1];
    layer.curvatures[cell] = expansion[2];
  }
}
