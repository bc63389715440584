package org.rankwise.gibbs;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.problem.Cells;
import org.rankwise.random.Rng;

/**
 * The noise of a table without holes, in which all cells of a column have one variance. A cell of
 * weight w below its column's largest W gets the weighted mean of its own residual and a simulated
 * one of weight W - w; a hole is the case w = 0.
 */
record Completion(DMatrixRMaj noise, double[] variances) {
  static Completion draw(GibbsState state, Rng rng) {
    Cells cells = state.cells;
    double[] weighted = state.residual().clone();
    double[] weights = new double[weighted.length];
    for (int cell = 0; cell < weighted.length; cell++) {
      weights[cell] = state.weight(cell);
      weighted[cell] *= weights[cell];
    }
    DMatrixRMaj noise = cells.scatter(weighted);
    double[] held = cells.scatter(weights).data;
    int columns = cells.columns();
    double[] largest = new double[columns];
    for (int j = 0; j < columns; j++) {
      largest[j] = cells.byColumn().size(j) == 0 ? 1 : 0;
    }
    for (int from = 0; from < held.length; from += columns) {
      for (int j = 0; j < columns; j++) {
        largest[j] = held[from + j] > largest[j] ? held[from + j] : largest[j];
      }
    }
    double[] variances = state.variances();
    for (int from = 0; from < held.length; from += columns) {
      for (int j = 0; j < columns; j++) {
        double lacking = largest[j] - held[from + j];
        if (lacking > 0) {
          noise.data[from + j] += Math.sqrt(lacking * variances[j]) * rng.normal();
        }
        noise.data[from + j] /= largest[j];
      }
    }
    Arrays.setAll(variances, j -> variances[j] / largest[j]);
    return new Completion(noise, variances);
  }
}
