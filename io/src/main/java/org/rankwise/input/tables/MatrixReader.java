package org.rankwise.input.tables;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.rankwise.data.Table;
import org.rankwise.dataset.Censoring;
import org.rankwise.input.formats.Bound;
import org.rankwise.input.formats.Grid;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Remarks;

/** Reads a grid of numbers with holes. */
final class MatrixReader {
  private MatrixReader() {}

  static MatrixRead read(Grid grid, Function<Column, Optional<Boolean>> knownIds)
      throws IOException {
    Remarks remarks = grid.remarks();
    remarks.refuseIf(
        grid.options().unlistedAreZero != null, "--unlisted", "a matrix that lists every cell");
    remarks.refuseIf(grid.options().repeats, "--repeats", "a matrix that lists every cell once");
    remarks.refuseIf(!grid.options().categorical.isEmpty(), "--categorical", "a matrix of numbers");
    Frame frame = new Frame(grid, knownIds, false);
    List<String> columnNames = frame.columnNames();
    List<Column> columns = frame.columns();
    Triples cells = new Triples(remarks);
    BitSet censored = grid.censored();
    CensoredCells bounds = new CensoredCells(remarks);
    List<String> rowNames =
        frame.readRows(
            (row, line) -> {
              for (int j = 0; j < columns.size(); j++) {
                Column column = columns.get(j);
                Bound bound = censored.get(column.field()) ? grid.bound(line, column) : null;
                double value =
                    bound == null ? grid.number(line, column) : bounds.add(row, j, bound);
                if (!Double.isNaN(value)) {
                  cells.add(row, j, value);
                }
              }
            });
    Table table = cells.named(rowNames, columnNames).build();
    frame.describe(table);
    Optional<Censoring> censoring = bounds.of(table);
    return new MatrixRead(table, frame.margins(), Notes.of(remarks), censoring);
  }
}
