package org.rankwise.recipe.layered;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/**
 * Unbiased surrogates for predictors that were recorded with error, each scaled to unit clean
 * variance.
 *
 * @param x a stand-in for X, so that x'z is unbiased for X'z
 * @param covariance a stand-in for X'X / n, which may be indefinite
 * @param inverseSpread what each predictor was multiplied by; zero for a constant one
 */
record CorrectedDesign(DMatrixRMaj x, DMatrixRMaj covariance, double[] inverseSpread) {
  /** Takes the recorded predictors, already divided by the mean of M, with NaN in the holes. */
  static CorrectedDesign of(Table recorded, ErrorMoments errors, boolean centred) {
    ColumnUnits units = ColumnUnits.of(recorded, centred, false);
    double[] centre = units.centre();
    double[] seen = new double[recorded.columns()];
    recorded.forEach((i, j, value) -> seen[j]++);
    int n = recorded.rows();
    DMatrixRMaj x = new DMatrixRMaj(n, seen.length);
    recorded.forEach(
        (i, j, value) -> x.set(i, j, units.flat().get(j) ? 0 : (value - centre[j]) * n / seen[j]));
    DMatrixRMaj covariance = Matrices.scaled(Dense.gram(x), 1.0 / n);
    for (int j = 0; j < seen.length; j++) {
      // A value is seen together with itself with probability m_j, not m_j^2.
      covariance.times(j * seen.length + j, seen[j] / n);
      for (int k = 0; k < seen.length; k++) {
        // Factors inflate the moments about zero, so their correction involves the means.
        double relative = errors.relative().get(j, k);
        covariance.set(
            j,
            k,
            (covariance.get(j, k) - relative * centre[j] * centre[k]) / (1 + relative)
                - errors.added().get(j, k));
      }
    }
    double[] inverse = new double[seen.length];
    for (int j = 0; j < seen.length; j++) {
      String name = recorded.columnNames().get(j);
      if (seen[j] == 0) {
        throw new BadInputException(
            "Predictor '" + name + "' is missing in every row that has a response. Leave it out.");
      }
      if (!units.flat().get(j) && covariance.get(j, j) <= 0) {
        throw new BadInputException(
            "The stated error accounts for all the variance of predictor '"
                + name
                + "'. State a smaller error, or leave the predictor out.");
      }
      inverse[j] = units.flat().get(j) ? 0 : 1 / Math.sqrt(covariance.get(j, j));
    }
    DMatrixRMaj scaled = Matrices.scaleRows(Matrices.scaleColumns(covariance, inverse), inverse);
    units.flat().stream().forEach(j -> scaled.set(j, j, 1));
    return new CorrectedDesign(Matrices.scaleColumns(x, inverse), scaled, inverse);
  }
}
