package org.rankwise.cli.complete;

import java.util.stream.IntStream;
import org.rankwise.cli.options.NameList;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/** One value of --block-mean: ROWS:COLUMNS, each a list of names and ranges, or empty for all. */
record BlockMean(String rowText, String columnText, int[] rows, int[] columns) {

  static BlockMean parse(String text, Table table) {
    BadInputException refusal =
        new BadInputException(
            "'" + text + "' needs a colon between rows and columns, as in a,b:2001..2005.");
    // Names may hold colons too, so each colon is tried.
    for (int colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
      String rows = text.substring(0, colon);
      String columns = text.substring(colon + 1);
      try {
        return new BlockMean(
            rows.isEmpty() ? "(all)" : rows,
            columns.isEmpty() ? "(all)" : columns,
            indices(rows, NameList.rowsOf(table)),
            indices(columns, NameList.columnsOf(table)));
      } catch (BadInputException unknown) {
        refusal = unknown;
      }
    }
    throw refusal;
  }

  private static int[] indices(String list, NameList side) {
    return list.isEmpty() ? IntStream.range(0, side.names().size()).toArray() : side.find(list);
  }
}
