package org.rankwise.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.grid.ReadOptions;
import org.rankwise.grid.Remarks;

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
    Triples cells = new Triples(remarks);
    forEach((line, row, column, value) -> cells.add(row, column, value));
    TableBuilder builder =
        cells.drainInto(rows, columns, Boolean.TRUE.equals(options.unlistedAreZero));
    try {
      return (options.repeats ? builder.allowRepeats() : builder).build();
    } catch (BadInputException repeated) {
      long cell = repeatedCell();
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
              + Remarks.quoted(rows.get((int) (cell >>> 32)))
              + ", column "
              + Remarks.quoted(columns.get((int) cell))
              + " is also on line "
              + lines.get(0)
              + ". Delete one, or declare repeated observations with --repeats.");
    }
  }

  private long repeatedCell() throws IOException {
    LongStream.Builder all = LongStream.builder();
    forEach(
        (line, row, column, value) -> {
          if (!Double.isNaN(value)) {
            all.add(Triples.key(row, column));
          }
        });
    long[] sorted = all.build().toArray();
    Arrays.sort(sorted);
    return sorted[
        IntStream.range(1, sorted.length)
            .filter(at -> sorted[at] == sorted[at - 1])
            .findFirst()
            .orElseThrow()];
  }
}
