package org.rankwise.data;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Collects (row, column, value) triples, in any order, into a {@link Table}. */
public final class TableBuilder {
  private final Table.Frame frame;
  private final List<String> rowNames;
  private final List<String> columnNames;
  private int[] row = new int[16];
  private int[] column = new int[16];
  private double[] value = new double[16];
  private int size;
  private boolean repeatsAllowed;

  TableBuilder(Table.Frame frame) {
    this.frame = frame;
    rowNames = frame.rowNames();
    columnNames = frame.columnNames();
  }

  /** Declares that a cell may be observed more than once; each observation then counts. */
  public TableBuilder allowRepeats() {
    repeatsAllowed = true;
    return this;
  }

  /** Adds an observation at zero-based indices. NaN leaves the cell missing. */
  public TableBuilder add(int rowIndex, int columnIndex, double observed) {
    Objects.checkIndex(rowIndex, rowNames.size());
    Objects.checkIndex(columnIndex, columnNames.size());
    if (Double.isInfinite(observed)) {
      throw new BadInputException(
          place(rowIndex, columnIndex) + " is infinite. Correct it or mark it as missing.");
    }
    if (Double.isNaN(observed)) {
      return this;
    }
    if (size == value.length) {
      int capacity = size + size / 2;
      row = Arrays.copyOf(row, capacity);
      column = Arrays.copyOf(column, capacity);
      value = Arrays.copyOf(value, capacity);
    }
    row[size] = rowIndex;
    column[size] = columnIndex;
    value[size++] = observed;
    return this;
  }

  /** Returns the table, refusing a repeated cell unless repeats were allowed. */
  public Table build() {
    // Two stable counting sorts leave the cells ordered by row and then by column.
    int[] next = starts(column, columnNames.size());
    int[] byColumn = new int[size];
    for (int at = 0; at < size; at++) {
      byColumn[next[column[at]]++] = at;
    }
    int[] rowStart = starts(row, rowNames.size());
    next = rowStart.clone();
    int[] sortedColumn = new int[size];
    double[] sortedValue = new double[size];
    for (int at : byColumn) {
      int to = next[row[at]]++;
      if (!repeatsAllowed && to > rowStart[row[at]] && sortedColumn[to - 1] == column[at]) {
        throw new BadInputException(
            place(row[at], column[at])
                + " is given twice, as "
                + sortedValue[to - 1]
                + " and "
                + value[at]
                + ". Remove one, or declare repeated observations.");
      }
      sortedColumn[to] = column[at];
      sortedValue[to] = value[at];
    }
    return new Table(frame, rowStart, sortedColumn, sortedValue);
  }

  private int[] starts(int[] keys, int count) {
    int[] start = new int[count + 1];
    for (int at = 0; at < size; at++) {
      start[keys[at] + 1]++;
    }
    Arrays.parallelPrefix(start, Integer::sum);
    return start;
  }

  private String place(int rowIndex, int columnIndex) {
    return "The cell in row '"
        + rowNames.get(rowIndex)
        + "', column '"
        + columnNames.get(columnIndex)
        + "'";
  }
}
