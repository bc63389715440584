package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * The noise of a table without holes, in which all cells of a column have one variance. A cell of
 * precision w below its column's largest W gets the weighted mean of its own residual and a
 * simulated one of precision W - w; a hole is the case w = 0.
 */
public record CompletedNoise(DMatrixRMaj noise, double[] variances) {
  public static CompletedNoise draw(GibbsState state, Rng rng) {
    Cells cells = state.cells;
    if (state.weights == null && !cells.hasRepeats() && state.rowSets().count() == 1) {
      return fillHoles(state, rng);
    }
    double[] precisions = state.precisions();
    double[] perCell = new double[cells.count()];
    for (int cell = 0; cell < perCell.length; cell++) {
      perCell[cell] = precisions[cells.varianceIndex(cell)] * state.weight(cell);
    }
    DMatrixRMaj noise = state.slopeTable();
    double[] held = cells.scatter(perCell).data;
    int columns = cells.columns();
    double[] largest = new double[columns];
    Arrays.setAll(largest, j -> cells.byColumn().size(j) == 0 ? precisions[j] : 0);
    for (int from = 0; from < held.length; from += columns) {
      for (int j = 0; j < columns; j++) {
        largest[j] = held[from + j] > largest[j] ? held[from + j] : largest[j];
      }
    }
    double[] variances = Arrays.stream(largest).map(precision -> 1 / precision).toArray();
    for (int from = 0; from < held.length; from += columns) {
      for (int j = 0; j < columns; j++) {
        double lacking = largest[j] - held[from + j];
        if (lacking > 0) {
          noise.data[from + j] += Math.sqrt(lacking) * rng.normal();
        }
        noise.data[from + j] *= variances[j];
      }
    }
    return new CompletedNoise(noise, variances);
  }

  /** The usual case, in which only holes fall short of their column's precision. */
  private static CompletedNoise fillHoles(GibbsState state, Rng rng) {
    DMatrixRMaj noise = state.cells.scatter(state.residual());
    double[] variances = state.variances();
    for (int j = 0; j < noise.numCols; j++) {
      if (state.cells.byColumn().size(j) < noise.numRows) {
        double sd = Math.sqrt(variances[j]);
        for (int i : state.cells.byColumn().holes(j)) {
          noise.unsafe_set(i, j, sd * rng.normal());
        }
      }
    }
    return new CompletedNoise(noise, variances);
  }
}
