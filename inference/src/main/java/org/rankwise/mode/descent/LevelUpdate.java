package org.rankwise.mode.descent;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;

/** Flat levels of rows or columns. No two share a cell, so each takes its own Newton step. */
final class LevelUpdate implements Update {
  private final Placement placement;
  private final DMatrixRMaj curvatures;

  LevelUpdate(Placement placement) {
    this.placement = placement;
    curvatures = placement.pulledBack(Tile::curvatures);
  }

  @Override
  public Iterate start(Factors matrix) {
    return Iterate.whole(matrix.matrix(), 0, 0);
  }

  @Override
  public Iterate step(Factors from, Iterate last, StepRule rule) {
    DMatrixRMaj levels = from.matrix();
    double[] slopes = placement.pulledBack(Tile::slopes).data;
    double violation = 0;
    for (int k = 0; k < slopes.length; k++) {
      if (curvatures.data[k] > 0) {
        levels.data[k] += slopes[k] / (rule.backtracking() * curvatures.data[k]);
        violation += slopes[k] * slopes[k] / curvatures.data[k];
      }
    }
    return Iterate.whole(levels, 0, violation);
  }
}
