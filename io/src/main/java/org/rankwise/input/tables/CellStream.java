package org.rankwise.input.tables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.rankwise.core.check.Wording;
import org.rankwise.data.Table;
import org.rankwise.input.formats.ReadOptions;
import org.rankwise.input.formats.Remarks;

/** A file that lists cells one by one, and can be gone through again to locate a repeated one. */
@FunctionalInterface
interface CellStream {
  /** Receives one cell, with NaN for a listed hole. */
  @FunctionalInterface
  interface Visitor {
    void visit(long line, int row, int column, double value);
  }

  void forEach(Visitor visitor) throws IOException;

  /**
   * Reads the cells into a table. Repeats are refused, with both lines, unless they were declared.
   *
   * @param rows the names, which may grow as the cells are read
   */
  default Table toTable(
      List<String> rows, List<String> columns, ReadOptions options, Remarks remarks)
      throws IOException {
    Triples cells = new Triples(remarks, Boolean.TRUE.equals(options.unlistedAreZero));
    forEach((line, row, column, value) -> cells.add(row, column, value));
    // Repeats are looked for here, so that the refusal can name their lines.
    Table table = cells.named(rows, columns).allowRepeats().build();
    long cell = options.repeats ? -1 : repeatedCell(table);
    if (cell < 0) {
      return table;
    }
    List<Long> lines = new ArrayList<>();
    forEach(
        (line, row, column, value) -> {
          if (Triples.key(row, column) == cell && !Double.isNaN(value)) {
            lines.add(line);
          }
        });
    throw remarks.refusal(
        lines.get(1),
        "the cell in row "
            + Wording.quoted(rows.get((int) (cell >>> 32)))
            + ", column "
            + Wording.quoted(columns.get((int) cell))
            + " is also on line "
            + lines.get(0)
            + ". Delete one. In regress and complete, --repeats keeps both.");
  }

  /** Returns the key of a cell that is observed twice, or -1. */
  private static long repeatedCell(Table table) {
    long[] previous = {-1};
    long[] repeated = {-1};
    table.forEach(
        (row, column, value) -> {
          long cell = Triples.key(row, column);
          if (cell == previous[0] && repeated[0] < 0) {
            repeated[0] = cell;
          }
          previous[0] = cell;
        });
    return repeated[0];
  }
}
