package org.rankwise.debiased;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/**
 * The alpha test for short series. Each row's regression on (1, v_t) gives a_i and b_i, and alpha_i
 * = a_i - b_i'theta, where theta is the slope of a on b across rows. In large samples this is the
 * published test. It differs in that theta is corrected for the noise in b, the variance allows for
 * leverage (HC2) and for the error of theta, and the reference law is Student's t.
 */
final class AlphaRegression {
  private AlphaRegression() {}

  /** One row's (a, b), their covariance, and the matrix that turns its cells into them. */
  private record RowFit(double[] coefficients, DMatrixRMaj covariance, DMatrixRMaj solver) {
    /** Returns Satterthwaite's degrees of freedom for the robust variance of a contrast. */
    double freedom(double[] contrast) {
      double[] squares = Matrices.timesVector(Matrices.transpose(solver), contrast);
      Arrays.setAll(squares, t -> squares[t] * squares[t]);
      double effective = Math.pow(Arrays.stream(squares).sum(), 2) / Matrices.dot(squares, squares);
      return effective * (solver.numCols - solver.numRows) / solver.numCols;
    }
  }

  static AlphaTests tests(Table returns, DebiasedOptions tuning) {
    // Free levels, unlike the rows' means, leave no false factor that is constant over time.
    Pilot pilot = new Pilot(returns, "observed", tuning, true);
    TwoPasses passes = new TwoPasses(pilot.centred(), pilot.loadings());
    DMatrixRMaj v = centred(passes.factors);
    int rank = v.numCols;
    pilot.data.requireEach(rank + 2);
    DMatrixRMaj design = Matrices.beside(v.numRows, List.of(Matrices.filled(v.numRows, 1, 1), v));
    List<RowFit> rows =
        IntStream.range(0, returns.rows())
            .mapToObj(i -> regress(pilot.data, i, design, passes))
            .toList();
    DMatrixRMaj fits =
        new DMatrixRMaj(rows.stream().map(RowFit::coefficients).toArray(double[][]::new));
    DMatrixRMaj deviations = centred(fits);
    DMatrixRMaj moments = withoutNoise(Dense.gram(deviations), rows, pilot.warnings);
    DMatrixRMaj root = Dense.cholesky(ofLoadings(moments));
    double[] cross = Arrays.copyOfRange(moments.data, 1, rank + 1);
    double[] premia = Dense.solveCholesky(root, DMatrixRMaj.wrap(rank, 1, cross)).data;
    double[] contrast = new double[rank + 1];
    Arrays.setAll(contrast, k -> k == 0 ? 1 : -premia[k - 1]);
    // Each row's part of the error of theta, as a column.
    DMatrixRMaj errors =
        Dense.solveCholesky(
            root,
            Matrices.transpose(
                Matrices.scaleRows(
                    Matrices.columns(deviations, 1, rank),
                    Matrices.timesVector(deviations, contrast))));
    DMatrixRMaj ofPremia = Dense.outer(errors, errors);
    List<AlphaTests.Alpha> alphas = new ArrayList<>();
    for (RowFit row : rows) {
      double[] b = Arrays.copyOfRange(row.coefficients, 1, rank + 1);
      double variance = quadratic(row.covariance, contrast) + quadratic(ofPremia, b);
      alphas.add(
          new AlphaTests.Alpha(
              Matrices.dot(contrast, row.coefficients),
              Math.sqrt(variance),
              row.freedom(contrast)));
    }
    return new AlphaTests(alphas, pilot);
  }

  /** Returns a matrix less the mean of each column. */
  static DMatrixRMaj centred(DMatrixRMaj matrix) {
    double[] means = TwoPasses.meanRow(matrix, IntStream.range(0, matrix.numRows).toArray(), "row");
    DMatrixRMaj centred = matrix.copy();
    Arrays.setAll(centred.data, k -> matrix.data[k] - means[k % means.length]);
    return centred;
  }

  private static RowFit regress(Observed data, int row, DMatrixRMaj design, TwoPasses passes) {
    int[] seen = data.columnsOf(row);
    DMatrixRMaj x = Matrices.rows(design, seen);
    double[] y = data.valuesOf(row);
    DMatrixRMaj root = MarginLeastSquares.root(x, "row '" + data.table().rowNames().get(row) + "'");
    DMatrixRMaj solver = Dense.solveCholesky(root, Matrices.transpose(x));
    double[] coefficients = Matrices.timesVector(solver, y);
    double[] fitted = Matrices.timesVector(x, coefficients);
    double[] sizes = new double[y.length];
    for (int t = 0; t < y.length; t++) {
      double leverage =
          Matrices.dot(x.data, t * x.numCols, Matrices.column(solver, t), 0, x.numCols);
      // A cell also pulled its period's factors towards itself.
      double kept = (1 - leverage) * (1 - passes.leverageOnFactors(row, seen[t]));
      sizes[t] = (y[t] - fitted[t]) / Math.sqrt(Math.max(1e-12, kept));
    }
    DMatrixRMaj scaled = Matrices.scaleColumns(solver, sizes);
    return new RowFit(coefficients, Dense.outer(scaled, scaled), solver);
  }

  /** Takes the rows' sampling covariances from the moments, if half of these would remain. */
  private static DMatrixRMaj withoutNoise(
      DMatrixRMaj moments, List<RowFit> rows, List<String> warnings) {
    DMatrixRMaj noise = moments.createLike();
    rows.forEach(row -> CommonOps_DDRM.addEquals(noise, row.covariance));
    DMatrixRMaj margin = ofLoadings(moments);
    CommonOps_DDRM.addEquals(margin, -2, ofLoadings(noise));
    if (margin.numRows == 0 || Dense.factor(margin.data, margin.numRows)) {
      return CommonOps_DDRM.subtract(moments, noise, null);
    }
    if (!Dense.factor(ofLoadings(moments).data, margin.numRows)) {
      throw new BadInputException(
          "Every row loads alike on some factor, so its premium cannot be told from the alphas. Lower the rank.");
    }
    warnings.add(
        "The rows differ too little in their loadings on some factor to fix its premium, so the alphas may share a bias.");
    return moments;
  }

  private static DMatrixRMaj ofLoadings(DMatrixRMaj moments) {
    return Matrices.columns(Matrices.rows(moments, 1, moments.numRows), 1, moments.numCols - 1);
  }

  private static double quadratic(DMatrixRMaj matrix, double[] x) {
    return Math.max(0, Matrices.dot(x, Matrices.timesVector(matrix, x)));
  }
}
