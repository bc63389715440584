package org.rankwise.debiased;

import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.data.BadInputException;

/** The two least-squares passes from a pilot's loadings, and the variances of their result. */
final class TwoPasses {
  final DMatrixRMaj loadings;
  final DMatrixRMaj factors;

  /** By cell number. */
  final double[] residuals;

  /** The number of cells less the number of free parameters, K (N + T - K). */
  final double freedom;

  /** The sum of squared residuals over the degrees of freedom. */
  final double noiseVariance;

  private final MarginLeastSquares rows;

  /** Of these only the Gram matrices are used: those of the final loadings. */
  private final MarginLeastSquares columns;

  TwoPasses(Observed data, DMatrixRMaj pilotLoadings) {
    Cells cells = data.cells();
    int rank = pilotLoadings.numCols;
    data.requireEach(rank);
    freedom = freedom(cells, rank);
    if (freedom < 1) {
      throw new BadInputException(
          "With rank %d the %d %s cells leave nothing from which to estimate the noise. Lower the rank, or use a sampler such as gibbs."
              .formatted(rank, cells.count(), data.adjective()));
    }
    factors = MarginLeastSquares.of(data, false, pilotLoadings).coefficients();
    rows = MarginLeastSquares.of(data, true, factors);
    loadings = rows.coefficients();
    columns = MarginLeastSquares.of(data, false, loadings);
    residuals = new double[cells.count()];
    cells.product(loadings, factors, residuals);
    Arrays.setAll(residuals, cell -> cells.values()[cell] - residuals[cell]);
    noiseVariance = Matrices.dot(residuals, residuals) / freedom;
  }

  static double freedom(Cells cells, int rank) {
    return cells.count() - (double) rank * (cells.rows() + cells.columns() - rank);
  }

  /** Returns b_i' A_t^-1 b_i. */
  double leverageOnFactors(int row, int column) {
    return columns.leverage(column, loadings.data, row * loadings.numCols);
  }

  NormalEstimate cell(int row, int column) {
    int rank = loadings.numCols;
    return new NormalEstimate(
        Matrices.dot(loadings.data, row * rank, factors.data, column * rank, rank),
        noiseVariance
            * (leverageOnFactors(row, column) + rows.leverage(row, factors.data, column * rank)));
  }

  NormalEstimate block(int[] chosenRows, int[] chosenColumns) {
    double[] loading = meanRow(loadings, chosenRows, "row");
    double[] factor = meanRow(factors, chosenColumns, "column");
    double ofColumns =
        Arrays.stream(chosenColumns).mapToDouble(t -> columns.leverage(t, loading, 0)).sum();
    double ofRows = Arrays.stream(chosenRows).mapToDouble(i -> rows.leverage(i, factor, 0)).sum();
    return new NormalEstimate(
        Matrices.dot(loading, factor),
        noiseVariance
            * (ofColumns / Math.pow(chosenColumns.length, 2)
                + ofRows / Math.pow(chosenRows.length, 2)));
  }

  NormalEstimate average(BiPredicate<Integer, Integer> chosen) {
    int rank = loadings.numCols;
    DMatrixRMaj factorSums = loadings.createLike();
    DMatrixRMaj loadingSums = factors.createLike();
    double count = 0;
    for (int i = 0; i < loadings.numRows; i++) {
      for (int t = 0; t < factors.numRows; t++) {
        if (chosen.test(i, t)) {
          count++;
          for (int k = 0; k < rank; k++) {
            factorSums.add(i, k, factors.get(t, k));
            loadingSums.add(t, k, loadings.get(i, k));
          }
        }
      }
    }
    if (count == 0) {
      throw new BadInputException("No cell was chosen for the mean. Choose at least one.");
    }
    double leverage =
        IntStream.range(0, loadings.numRows)
                .mapToDouble(i -> rows.leverage(i, factorSums.data, i * rank))
                .sum()
            + IntStream.range(0, factors.numRows)
                .mapToDouble(t -> columns.leverage(t, loadingSums.data, t * rank))
                .sum();
    return new NormalEstimate(
        Matrices.dot(loadings, factorSums) / count, noiseVariance * leverage / (count * count));
  }

  /** Returns the mean of some rows of a matrix. */
  static double[] meanRow(DMatrixRMaj matrix, int[] chosen, String side) {
    long valid = Arrays.stream(chosen).filter(k -> k >= 0 && k < matrix.numRows).distinct().count();
    if (valid == 0 || valid < chosen.length) {
      throw new BadInputException(
          "A block needs at least one %s, each given once as an index from 0 to %d."
              .formatted(side, matrix.numRows - 1));
    }
    double[] mean = new double[matrix.numCols];
    for (int row : chosen) {
      Arrays.setAll(mean, k -> mean[k] + matrix.get(row, k) / chosen.length);
    }
    return mean;
  }
}
