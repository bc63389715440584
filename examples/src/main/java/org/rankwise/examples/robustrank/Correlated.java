package org.rankwise.examples.robustrank;

import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.examples.simulation.Simulate;

/** Normal predictors whose correlation fades with distance, or that have low rank. */
final class Correlated {
  private Correlated() {}

  /** Draws rows of N(0, 1) entries with correlations rho^|i - j|. */
  static DMatrixRMaj fading(int rows, int columns, double rho, UniformRandomProvider random) {
    DMatrixRMaj x = Simulate.normals(rows, columns, random);
    for (int k = 0; k < x.data.length; k++) {
      if (k % columns > 0) {
        x.data[k] = rho * x.data[k - 1] + Math.sqrt(1 - rho * rho) * x.data[k];
      }
    }
    return x;
  }

  /** Mixes the rows of a matrix with standard normal weights, which keeps its rank. */
  static DMatrixRMaj mixed(int rows, DMatrixRMaj factors, UniformRandomProvider random) {
    return CommonOps_DDRM.mult(Simulate.normals(rows, factors.numRows, random), factors, null);
  }
}
