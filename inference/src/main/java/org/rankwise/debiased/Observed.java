package org.rankwise.debiased;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.CompressedCells;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;

/**
 * The observed cells of a table, as the debiased estimator reads them.
 *
 * @param adjective what messages call them: observed, treated or untreated
 */
record Observed(Table table, Cells cells, String adjective) {
  Observed(Table table, String adjective) {
    this(table, new Cells(table), adjective);
  }

  /** Refuses a row or a column with fewer cells than this. */
  void requireEach(int least) {
    require(cells.byRow(), "Row", table.rowNames(), least);
    require(cells.byColumn(), "Column", table.columnNames(), least);
  }

  /** Returns the mean of each row or column. */
  double[] means(CompressedCells margin) {
    double[] means = new double[margin.count()];
    Arrays.setAll(
        means,
        index ->
            places(margin, index)
                .mapToDouble(at -> cells.values()[margin.cell(at)])
                .average()
                .orElse(0));
    return means;
  }

  /** Returns the table with a level taken from each row. */
  Observed less(double[] rowLevels) {
    TableBuilder centred = table.blank();
    table.forEach((i, t, value) -> centred.add(i, t, value - rowLevels[i]));
    return new Observed(centred.build(), adjective);
  }

  /** Returns the columns at which a row is observed. */
  int[] columnsOf(int row) {
    return places(cells.byRow(), row).map(cells::column).toArray();
  }

  /** Returns a row's observations. */
  double[] valuesOf(int row) {
    return places(cells.byRow(), row).mapToDouble(cell -> cells.values()[cell]).toArray();
  }

  static IntStream places(CompressedCells margin, int index) {
    return IntStream.range(margin.start()[index], margin.start()[index + 1]);
  }

  private void require(CompressedCells margin, String side, List<String> names, int least) {
    for (int index = 0; index < margin.count(); index++) {
      if (margin.size(index) < least) {
        throw new BadInputException(
            "%s '%s' has %d %s cells, but debiasing needs at least %d in each row and column. Leave it out%s, or use a sampler such as gibbs."
                .formatted(
                    side,
                    names.get(index),
                    margin.size(index),
                    adjective,
                    least,
                    margin.size(index) > 0 ? ", lower the rank" : ""));
      }
    }
  }
}
