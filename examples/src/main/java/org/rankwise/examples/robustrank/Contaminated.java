package org.rankwise.examples.robustrank;

import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.examples.simulation.Simulate;

/**
 * A regression of rank 3 whose first rows are outliers.
 *
 * @param signal X B, but for the rows of high leverage, where X was overwritten afterwards
 */
record Contaminated(DMatrixRMaj x, DMatrixRMaj y, DMatrixRMaj signal, int outliers) {
  static final int ROWS = 100;
  static final int LEVERAGE_ROWS = 2;
  private static final int RANK = 3;
  private static final double SIGNAL_TO_NOISE = 0.75;

  /** Model I with uncorrelated noise, and Model II with correlations of 0.5. */
  static Contaminated small(int outliers, double correlation, UniformRandomProvider random) {
    return of(Simulate.equicorrelated(ROWS, 12, 0.5, random), 8, outliers, correlation, random);
  }

  /** Model III, whose 500 predictors have rank 10. */
  static Contaminated wide(int outliers, UniformRandomProvider random) {
    DMatrixRMaj x = Simulate.mixtures(ROWS, Simulate.equicorrelated(10, 500, 0.5, random), random);
    return of(x, 50, outliers, 0.5, random);
  }

  private static Contaminated of(
      DMatrixRMaj x,
      int responses,
      int outliers,
      double correlation,
      UniformRandomProvider random) {
    DMatrixRMaj b = Simulate.mixtures(x.numCols, Simulate.normals(RANK, responses, random), random);
    DMatrixRMaj signal = CommonOps_DDRM.mult(x, b, null);
    DMatrixRMaj noise = Simulate.equicorrelated(ROWS, responses, correlation, random);
    double weakest = SingularOps_DDRM.singularValues(signal)[RANK - 1];
    double sd = weakest / (SIGNAL_TO_NOISE * NormOps_DDRM.normF(noise));
    DMatrixRMaj y = CommonOps_DDRM.add(signal, sd, noise, null);
    for (int j = 0; j < responses; j++) {
      double shift =
          (random.nextBoolean() ? 2 : -2)
              * Scores.sd(CommonOps_DDRM.extractColumn(signal, j, null));
      for (int i = 0; i < outliers; i++) {
        y.add(i, j, shift);
      }
    }
    for (int k = 0; k < x.numCols; k++) {
      double far = random.nextBoolean() ? 10 : -10;
      for (int i = 0; i < LEVERAGE_ROWS; i++) {
        x.set(i, k, far);
      }
    }
    return new Contaminated(x, y, signal, outliers);
  }

  /** Returns the mean squared error of fitted values outside the rows of high leverage. */
  double error(DMatrixRMaj fitted) {
    return Scores.squaredError(
        CommonOps_DDRM.extract(fitted, LEVERAGE_ROWS, ROWS, 0, y.numCols),
        CommonOps_DDRM.extract(signal, LEVERAGE_ROWS, ROWS, 0, y.numCols));
  }
}
