package org.rankwise.examples.samples;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Spells a sample as CSV. Its names need no quotes. */
final class MatrixText {
  private MatrixText() {}

  /** How many decimals a value gets. */
  @FunctionalInterface
  interface Decimals {
    int of(int column, double value);
  }

  /** Names the rows and the columns by numbers after a prefix. */
  static String of(DMatrixRMaj matrix, String rowPrefix, String columnPrefix, Decimals decimals) {
    return of(
        matrix,
        "id",
        numbered(rowPrefix, matrix.numRows),
        numbered(columnPrefix, matrix.numCols),
        decimals);
  }

  static String of(
      DMatrixRMaj matrix,
      String corner,
      List<String> rows,
      List<String> columns,
      Decimals decimals) {
    StringBuilder text = new StringBuilder(corner + "," + String.join(",", columns));
    for (int i = 0; i < matrix.numRows; i++) {
      text.append('\n').append(rows.get(i));
      for (int j = 0; j < matrix.numCols; j++) {
        double value = matrix.get(i, j);
        String format = ",%." + decimals.of(j, value) + "f";
        text.append(Double.isNaN(value) ? ",NA" : String.format(Locale.ROOT, format, value));
      }
    }
    return text.append('\n').toString();
  }

  static List<String> numbered(String prefix, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(k -> prefix + k).toList();
  }
}
