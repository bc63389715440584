package org.rankwise.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.output.text.Json;

/**
 * A matrix in colours about zero. A large one is cut into tiles, each of which shows its entry of
 * largest size, since an average would cancel opposite signs. NaN is left blank.
 */
public final class HeatMap implements Chart {
  private static final int MOST_ROWS = 60;
  private static final int MOST_COLUMNS = 150;

  private final String title;
  private final List<String> rows;
  private final List<String> columns;
  private final double[] tiles;

  /** Draws a matrix with these row and column names. */
  public HeatMap(
      String title, List<String> rowNames, List<String> columnNames, DMatrixRMaj matrix) {
    int height = (matrix.numRows + MOST_ROWS - 1) / MOST_ROWS;
    int width = (matrix.numCols + MOST_COLUMNS - 1) / MOST_COLUMNS;
    this.title =
        height * width == 1
            ? title
            : title
                + " (binned: each tile shows the largest in size of "
                + height
                + " × "
                + width
                + " entries)";
    rows = labels(rowNames, height);
    columns = labels(columnNames, width);
    tiles = Matrices.filled(rows.size(), columns.size(), Double.NaN).data;
    for (int i = 0; i < matrix.numRows; i++) {
      for (int j = 0; j < matrix.numCols; j++) {
        int tile = i / height * columns.size() + j / width;
        if (Double.isNaN(tiles[tile]) || Math.abs(matrix.get(i, j)) > Math.abs(tiles[tile])) {
          tiles[tile] = matrix.get(i, j);
        }
      }
    }
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public Map<String, Object> specification() {
    return Json.object(
        "type", "heat", "rows", rows, "columns", columns, "values", Shown.numbers(tiles));
  }

  private static List<String> labels(List<String> names, int step) {
    List<String> labels = new ArrayList<>();
    for (int from = 0; from < names.size(); from += step) {
      int last = Math.min(names.size(), from + step) - 1;
      labels.add(
          Shown.name(names.get(from)) + (last > from ? " … " + Shown.name(names.get(last)) : ""));
    }
    return labels;
  }
}
