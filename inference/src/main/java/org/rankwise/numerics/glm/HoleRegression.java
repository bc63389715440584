package org.rankwise.numerics.glm;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;

/** Logistic regression of which cells are observed: logit P = c + u'a + v'b over all cells. */
public final class HoleRegression implements Logistic.Cases {
  private final DMatrixRMaj byRow;
  private final DMatrixRMaj byColumn;
  private final BitSet observed = new BitSet();

  /** Takes u for each row and v for each column, of a table whose cells an int can number. */
  public HoleRegression(Table y, DMatrixRMaj byRow, DMatrixRMaj byColumn) {
    this.byRow = byRow;
    this.byColumn = byColumn;
    y.forEach((i, j, value) -> observed.set(i * byColumn.numRows + j));
  }

  /** Returns the number of coefficients: c, a and b, in that order. */
  public int width() {
    return 1 + byRow.numCols + byColumn.numCols;
  }

  /** Returns the observed cells, numbered by row. */
  public IntStream observed() {
    return observed.stream();
  }

  /** Returns a cell's probability of being observed under a fit. */
  public double probability(Logistic fit, int row, int column) {
    double[] beta = fit.coefficients();
    return Logistic.probability(
        beta[0]
            + Matrices.dot(beta, 1, byRow.data, row * byRow.numCols, byRow.numCols)
            + Matrices.dot(
                beta,
                1 + byRow.numCols,
                byColumn.data,
                column * byColumn.numCols,
                byColumn.numCols));
  }

  @Override
  public int count() {
    return byRow.numRows * byColumn.numRows;
  }

  @Override
  public double read(int cell, double[] predictors) {
    int row = cell / byColumn.numRows;
    int column = cell % byColumn.numRows;
    predictors[0] = 1;
    System.arraycopy(byRow.data, row * byRow.numCols, predictors, 1, byRow.numCols);
    System.arraycopy(
        byColumn.data, column * byColumn.numCols, predictors, 1 + byRow.numCols, byColumn.numCols);
    return observed.get(cell) ? 1 : 0;
  }
}
