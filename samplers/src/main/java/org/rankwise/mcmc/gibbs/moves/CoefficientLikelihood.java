package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.mcmc.gibbs.conditionals.NewtonStep;

/** The log likelihood of the coefficients that one row, one column or one group of cells shares. */
final class CoefficientLikelihood implements NewtonStep.Target {
  private final CellExpansions expansions;
  private final CompressedCells observed;
  private final DMatrixRMaj features;
  private final double[] means;
  private final double[] expansion = new double[3];
  private final double[] start;
  private final double[] change;
  private final DMatrixRMaj whitened = new DMatrixRMaj(0, 0);
  private int first;

  /** Takes a row of features for each index that {@code observed} names as the other. */
  CoefficientLikelihood(
      CellExpansions expansions, CompressedCells observed, DMatrixRMaj features, double[] means) {
    this.expansions = expansions;
    this.observed = observed;
    this.features = features;
    this.means = means;
    start = new double[features.numCols];
    change = new double[features.numCols];
  }

  void select(int index, double[] coefficients) {
    first = observed.start()[index];
    whitened.reshape(observed.size(index), start.length);
    System.arraycopy(coefficients, 0, start, 0, start.length);
  }

  @Override
  public double expand(double[] coefficients, double[] gradient, double[] curvature) {
    int width = start.length;
    Arrays.setAll(change, k -> coefficients[k] - start[k]);
    Arrays.fill(gradient, 0);
    double[] all = features.data;
    double[] target = whitened.data;
    double sum = 0;
    for (int n = 0; n < whitened.numRows; n++) {
      int cell = observed.cell(first + n);
      int from = observed.other()[first + n] * width;
      expansions.expand(cell, means[cell] + Matrices.dot(all, from, change, 0, width), expansion);
      sum += expansion[0];
      double slope = expansion[1];
      double root = Math.sqrt(expansion[2]);
      for (int k = 0; k < width; k++) {
        gradient[k] += slope * all[from + k];
        target[n * width + k] = root * all[from + k];
      }
    }
    Dense.addGram(whitened, 1, curvature);
    return sum;
  }
}
