package org.rankwise.core.problem;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;

/** Sums over the observed cells of each block of a table. */
public final class BlockSums {
  private BlockSums() {}

  /** A number worked out from one observation. */
  @FunctionalInterface
  public interface CellFunction {
    /** Takes the observation's row, column and value. */
    double apply(int row, int column, double value);
  }

  /**
   * Returns each block's mean square of a function, row sets by column sets; NaN if it is empty.
   */
  public static DMatrixRMaj meanSquares(Table table, CellFunction function) {
    DMatrixRMaj squares = new DMatrixRMaj(table.rowSets().count(), table.columnSets().count());
    DMatrixRMaj counts = squares.copy();
    table.forEach(
        (i, j, value) -> {
          int block = squares.getIndex(table.rowSets().setOf(i), table.columnSets().setOf(j));
          double result = function.apply(i, j, value);
          squares.data[block] += result * result;
          counts.data[block]++;
        });
    CommonOps_DDRM.elementDiv(squares, counts);
    return squares;
  }
}
