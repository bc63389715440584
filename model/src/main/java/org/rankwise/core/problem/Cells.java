package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;

/**
 * The observed cells, numbered by row and then by column, with the products that engines take over
 * them. A well-filled table goes through matrix products; a sparse one touches only its cells.
 */
public final class Cells {
  /** The observed share above which a dense product beats a loop over the cells. */
  private static final double DENSE_SHARE = 0.15;

  private final int[] row;
  private final int[] column;
  private final double[] values;
  private final int[] firstVariance;
  private final CompressedCells byRow;
  private final CompressedCells byColumn;
  private final boolean repeats;
  private double @Nullable [] valuesByColumn;

  /** Copies a table's observations as they are. */
  public Cells(Table table) {
    this(
        table,
        new Preparation(
            ColumnUnits.identity(table.columns()),
            Matrices.filled(table.rowSets().count(), 1, 1).data),
        j -> true);
  }

  private Cells(Cells pattern, double[] values) {
    this.values = values;
    row = pattern.row;
    column = pattern.column;
    firstVariance = pattern.firstVariance;
    byRow = pattern.byRow;
    byColumn = pattern.byColumn;
    repeats = pattern.repeats;
  }

  /** Copies a table's observations into working units, except in the columns that are kept. */
  Cells(Table table, Preparation preparation, IntPredicate kept) {
    firstVariance = new int[table.rows()];
    Arrays.setAll(firstVariance, i -> table.rowSets().setOf(i) * table.columns());
    int count = table.observations();
    row = new int[count];
    column = new int[count];
    values = new double[count];
    int[] rowStart = new int[table.rows() + 1];
    int[] columnStart = new int[table.columns() + 1];
    int[] filled = {0};
    table.forEach(
        (i, j, value) -> {
          int cell = filled[0]++;
          row[cell] = i;
          column[cell] = j;
          values[cell] =
              kept.test(j)
                  ? value
                  : preparation.columns().toWorking(j, value)
                      / preparation.rowScale()[table.rowSets().setOf(i)];
          rowStart[i + 1]++;
          columnStart[j + 1]++;
        });
    Arrays.parallelPrefix(rowStart, Integer::sum);
    Arrays.parallelPrefix(columnStart, Integer::sum);
    int[] next = columnStart.clone();
    int[] rowAt = new int[count];
    int[] cellAt = new int[count];
    for (int cell = 0; cell < count; cell++) {
      int at = next[column[cell]]++;
      rowAt[at] = row[cell];
      cellAt[at] = cell;
    }
    byRow = new CompressedCells(rowStart, column, null, table.columns());
    byColumn = new CompressedCells(columnStart, rowAt, cellAt, table.rows());
    repeats =
        IntStream.range(1, count)
            .anyMatch(cell -> row[cell] == row[cell - 1] && column[cell] == column[cell - 1]);
  }

  /** Returns the same cells with other observations, which must not change afterwards. */
  public Cells withValues(double[] others) {
    return new Cells(this, others);
  }

  /** Returns the table's number of rows. */
  public int rows() {
    return byRow.count();
  }

  /** Returns the table's number of columns. */
  public int columns() {
    return byColumn.count();
  }

  /** Returns the number of observations. */
  public int count() {
    return values.length;
  }

  /** Returns a cell's row. */
  public int row(int cell) {
    return row[cell];
  }

  /** Returns a cell's column. */
  public int column(int cell) {
    return column[cell];
  }

  /** Returns the index of a cell's noise variance; see {@link NoisePrior}. */
  public int varianceIndex(int cell) {
    return varianceIndex(row[cell], column[cell]);
  }

  /** Returns the index of the noise variance at any place in the table. */
  public int varianceIndex(int rowIndex, int columnIndex) {
    return firstVariance[rowIndex] + columnIndex;
  }

  /** Returns the observations by cell number. Callers must not change them. */
  public double[] values() {
    return values;
  }

  /** Returns the observations in the order of {@link #byColumn}. Callers must not change them. */
  public synchronized double[] valuesByColumn() {
    if (valuesByColumn == null) {
      valuesByColumn =
          IntStream.range(0, values.length).mapToDouble(at -> values[byColumn.cell(at)]).toArray();
    }
    return valuesByColumn;
  }

  /** Returns the cells grouped by row. */
  public CompressedCells byRow() {
    return byRow;
  }

  /** Returns the cells grouped by column. */
  public CompressedCells byColumn() {
    return byColumn;
  }

  /** Tells whether some cell is observed more than once. */
  public boolean hasRepeats() {
    return repeats;
  }

  /** Returns the observations per cell of the table. */
  public double observedShare() {
    return (double) count() / rows() / columns();
  }

  /** Tells whether a full matrix costs about as much as the observed cells do. */
  public boolean isDense() {
    return observedShare() >= DENSE_SHARE;
  }

  /** Sets {@code product} to left right' at each observed cell. */
  public void product(DMatrixRMaj left, DMatrixRMaj right, double[] product) {
    if (isDense()) {
      gather(Dense.outer(left, right), product);
      return;
    }
    int rank = left.numCols;
    for (int cell = 0; cell < product.length; cell++) {
      product[cell] =
          Matrices.dot(left.data, row[cell] * rank, right.data, column[cell] * rank, rank);
    }
  }

  /** Sets {@code picked} to a full matrix's entries at the observed cells. */
  public void gather(DMatrixRMaj full, double[] picked) {
    for (int cell = 0; cell < picked.length; cell++) {
      picked[cell] = full.data[row[cell] * full.numCols + column[cell]];
    }
  }

  /** Returns the full matrix of per-cell values, with repeats summed and zero in the holes. */
  public DMatrixRMaj scatter(double[] perCell) {
    DMatrixRMaj full = new DMatrixRMaj(rows(), columns());
    for (int cell = 0; cell < perCell.length; cell++) {
      full.data[row[cell] * full.numCols + column[cell]] += perCell[cell];
    }
    return full;
  }

  /** Returns the observations as a new full matrix; see {@link #scatter}. */
  public DMatrixRMaj table() {
    return !repeats && observedShare() == 1
        ? DMatrixRMaj.wrap(rows(), columns(), values.clone())
        : scatter(values);
  }

  /** Returns S right, where S is {@link #scatter} of the values. */
  public DMatrixRMaj times(double[] perCell, DMatrixRMaj right) {
    return isDense()
        ? Dense.times(scatter(perCell), right)
        : accumulate(perCell, row, rows(), column, right);
  }

  /** Returns S' left, where S is {@link #scatter} of the values. */
  public DMatrixRMaj transposeTimes(double[] perCell, DMatrixRMaj left) {
    return isDense()
        ? Dense.inner(scatter(perCell), left)
        : accumulate(perCell, column, columns(), row, left);
  }

  private static DMatrixRMaj accumulate(
      double[] perCell, int[] target, int targets, int[] source, DMatrixRMaj factor) {
    int rank = factor.numCols;
    DMatrixRMaj sums = new DMatrixRMaj(targets, rank);
    for (int cell = 0; cell < perCell.length; cell++) {
      int to = target[cell] * rank;
      int from = source[cell] * rank;
      for (int k = 0; k < rank; k++) {
        sums.data[to + k] += perCell[cell] * factor.data[from + k];
      }
    }
    return sums;
  }
}
