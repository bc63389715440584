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

  /** Makes room for this many observations in all, which spares a large table some copying. */
  public TableBuilder expect(int observations) {
    if (observations > value.length) {
      row = Arrays.copyOf(row, observations);
      column = Arrays.copyOf(column, observations);
      value = Arrays.copyOf(value, observations);
    }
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
      expect(size + size / 2);
    }
    row[size] = rowIndex;
    column[size] = columnIndex;
    value[size++] = observed;
    return this;
  }

  /** Returns the table, refusing a repeated cell unless repeats were allowed. */
  public Table build() {
    SortedCells cells =
        SortedCells.of(rowNames.size(), columnNames.size(), size, row, column, value);
    for (int i = 0; !repeatsAllowed && i < rowNames.size(); i++) {
      for (int at = cells.rowStart()[i] + 1; at < cells.rowStart()[i + 1]; at++) {
        if (cells.column()[at] == cells.column()[at - 1]) {
          throw new BadInputException(
              place(i, cells.column()[at])
                  + " is given twice, as "
                  + cells.value()[at - 1]
                  + " and "
                  + cells.value()[at]
                  + ". Remove one, or declare repeated observations.");
        }
      }
    }
    return new Table(frame, cells.rowStart(), cells.column(), cells.value());
  }

  private String place(int rowIndex, int columnIndex) {
    return "The cell in row '"
        + rowNames.get(rowIndex)
        + "', column '"
        + columnNames.get(columnIndex)
        + "'";
  }
}
