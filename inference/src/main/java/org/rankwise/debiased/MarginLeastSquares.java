package org.rankwise.debiased;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.data.BadInputException;

/**
 * Least squares of each row's, or each column's, observations on the other side's factors.
 *
 * @param coefficients a row for each regression
 * @param roots the Cholesky factor of each regression's Gram matrix
 */
record MarginLeastSquares(DMatrixRMaj coefficients, List<DMatrixRMaj> roots) {
  private static final double SINGULAR = 1e-7;

  static MarginLeastSquares of(Observed data, boolean ofRows, DMatrixRMaj factors) {
    Cells cells = data.cells();
    CompressedCells margin = ofRows ? cells.byRow() : cells.byColumn();
    int rank = factors.numCols;
    DMatrixRMaj coefficients = new DMatrixRMaj(margin.count(), rank);
    List<DMatrixRMaj> roots = new ArrayList<>();
    for (int index = 0; index < margin.count() && rank > 0; index++) {
      int[] own = Observed.places(margin, index).map(margin::cell).toArray();
      DMatrixRMaj design =
          Matrices.rows(
              factors, Arrays.stream(own).map(ofRows ? cells::column : cells::row).toArray());
      String name = (ofRows ? data.table().rowNames() : data.table().columnNames()).get(index);
      DMatrixRMaj root = root(design, (ofRows ? "row '" : "column '") + name + "'");
      double[] values = Arrays.stream(own).mapToDouble(cell -> cells.values()[cell]).toArray();
      DMatrixRMaj solution =
          Dense.solveCholesky(root, Dense.inner(design, new DMatrixRMaj(values)));
      System.arraycopy(solution.data, 0, coefficients.data, index * rank, rank);
      roots.add(root);
    }
    return new MarginLeastSquares(coefficients, roots);
  }

  /** Returns the Cholesky factor of a design's Gram matrix, or refuses, naming the place. */
  static DMatrixRMaj root(DMatrixRMaj design, String place) {
    DMatrixRMaj gram = Dense.gram(design);
    DMatrixRMaj root = gram.copy();
    if (!Dense.factor(root.data, root.numRows)
        || IntStream.range(0, root.numRows)
            .anyMatch(k -> !(root.get(k, k) > SINGULAR * Math.sqrt(gram.get(k, k))))) {
      throw new BadInputException(
          "The cells of "
              + place
              + " cannot tell the factors apart. Leave it out, or lower the rank.");
    }
    return Dense.cholesky(gram);
  }

  /**
   * Returns x' G^-1 x for one regression's Gram matrix G and the run of x that starts at {@code
   * from}.
   */
  double leverage(int index, double[] x, int from) {
    int rank = coefficients.numCols;
    double[] solved = new double[rank];
    for (int k = 0; k < rank; k++) {
      double[] root = roots.get(index).data;
      solved[k] = (x[from + k] - Matrices.dot(root, k * rank, solved, 0, k)) / root[k * rank + k];
    }
    return Matrices.dot(solved, solved);
  }
}
