package org.rankwise.mode.descent;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.problem.Cells;

/** How the cells of one block lie in an array. S is the matrix of such an array, zero in holes. */
interface TileLayout {
  /** Adds left right' to each cell. */
  void addProduct(DMatrixRMaj left, DMatrixRMaj right, double[] perCell);

  /** Adds a matrix of the block's shape to each cell. */
  void addMatrix(DMatrixRMaj matrix, double[] perCell);

  /** Returns S right. */
  DMatrixRMaj times(double[] perCell, DMatrixRMaj right);

  /** Returns S' left. */
  DMatrixRMaj transposeTimes(double[] perCell, DMatrixRMaj left);

  /** Returns S, which may share the array. */
  DMatrixRMaj matrix(double[] perCell);

  /** Tells whether a cell repeats the place of the one before it. */
  boolean repeats(int cell);

  /** Every place has a cell, by rows, so that products need no gathering or scattering. */
  record Full(int rows, int columns) implements TileLayout {
    @Override
    public void addProduct(DMatrixRMaj left, DMatrixRMaj right, double[] perCell) {
      Dense.addOuter(1, left, right, matrix(perCell));
    }

    @Override
    public void addMatrix(DMatrixRMaj matrix, double[] perCell) {
      CommonOps_DDRM.addEquals(matrix(perCell), matrix);
    }

    @Override
    public DMatrixRMaj times(double[] perCell, DMatrixRMaj right) {
      return Dense.times(matrix(perCell), right);
    }

    @Override
    public DMatrixRMaj transposeTimes(double[] perCell, DMatrixRMaj left) {
      return Dense.inner(matrix(perCell), left);
    }

    @Override
    public DMatrixRMaj matrix(double[] perCell) {
      return DMatrixRMaj.wrap(rows, columns, perCell);
    }

    @Override
    public boolean repeats(int cell) {
      return false;
    }
  }

  /** Only observations have a cell. */
  record Listed(Cells cells) implements TileLayout {
    @Override
    public void addProduct(DMatrixRMaj left, DMatrixRMaj right, double[] perCell) {
      double[] product = new double[perCell.length];
      cells.product(left, right, product);
      Arrays.setAll(perCell, cell -> perCell[cell] + product[cell]);
    }

    @Override
    public void addMatrix(DMatrixRMaj matrix, double[] perCell) {
      Arrays.setAll(
          perCell, cell -> perCell[cell] + matrix.get(cells.row(cell), cells.column(cell)));
    }

    @Override
    public DMatrixRMaj times(double[] perCell, DMatrixRMaj right) {
      return cells.times(perCell, right);
    }

    @Override
    public DMatrixRMaj transposeTimes(double[] perCell, DMatrixRMaj left) {
      return cells.transposeTimes(perCell, left);
    }

    @Override
    public DMatrixRMaj matrix(double[] perCell) {
      return cells.scatter(perCell);
    }

    @Override
    public boolean repeats(int cell) {
      return cell > 0
          && cells.row(cell) == cells.row(cell - 1)
          && cells.column(cell) == cells.column(cell - 1);
    }
  }
}
