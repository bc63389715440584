package org.rankwise.core.screening;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.rankwise.data.Table;

/** The observations of one column, in the order of the rows, or of a whole table on one scale. */
final class Variable {
  private static final int MOST_DECIMALS = 8;

  final int[] rows;
  final int[] columns;
  final double[] values;
  final double[] sorted;

  private Variable(int[] rows, int[] columns, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.values = values;
    sorted = values.clone();
    Arrays.sort(sorted);
  }

  /** Returns each column of a table. */
  static List<Variable> columnsOf(Table table) {
    return grouped(table, table.columns(), column -> column);
  }

  /** Returns all cells of a table as one variable. */
  static Variable pooled(Table table) {
    return grouped(table, 1, column -> 0).get(0);
  }

  private static List<Variable> grouped(Table table, int groups, IntUnaryOperator groupOf) {
    int[] sizes = new int[groups];
    table.forEach((i, j, value) -> sizes[groupOf.applyAsInt(j)]++);
    int[][] rows = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    int[][] columns = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    double[][] values = Arrays.stream(sizes).mapToObj(double[]::new).toArray(double[][]::new);
    int[] filled = new int[groups];
    table.forEach(
        (i, j, value) -> {
          int group = groupOf.applyAsInt(j);
          rows[group][filled[group]] = i;
          columns[group][filled[group]] = j;
          // Adding zero turns -0 into 0.
          values[group][filled[group]++] = value + 0.0;
        });
    return IntStream.range(0, groups)
        .mapToObj(g -> new Variable(rows[g], columns[g], values[g]))
        .toList();
  }

  /** Returns the observations whose values pass a test. */
  Variable where(DoublePredicate kept) {
    int[] places = IntStream.range(0, size()).filter(n -> kept.test(values[n])).toArray();
    return new Variable(
        Arrays.stream(places).map(n -> rows[n]).toArray(),
        Arrays.stream(places).map(n -> columns[n]).toArray(),
        Arrays.stream(places).mapToDouble(n -> values[n]).toArray());
  }

  int size() {
    return values.length;
  }

  double min() {
    return sorted[0];
  }

  double max() {
    return sorted[size() - 1];
  }

  double quantile(double probability) {
    return sorted[(int) Math.round(probability * (size() - 1))];
  }

  double mean() {
    return Arrays.stream(values).sum() / size();
  }

  /** Returns the mean of (value - mean)^order. */
  double centralMoment(int order) {
    double mean = mean();
    return Arrays.stream(values).map(value -> Math.pow(value - mean, order)).sum() / size();
  }

  int count(double wanted) {
    return (int) Arrays.stream(values).filter(value -> value == wanted).count();
  }

  int distinct() {
    return (int)
        IntStream.range(0, size()).filter(n -> n == 0 || sorted[n] > sorted[n - 1]).count();
  }

  boolean isWhole() {
    return Arrays.stream(values).allMatch(value -> value == Math.rint(value));
  }

  /** Returns the unit of the last decimal that the values were rounded to, or 0 if none is seen. */
  double resolution() {
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
      double scale = Math.pow(10, decimals);
      if (Arrays.stream(values).allMatch(value -> Math.rint(value * scale) / scale == value)) {
        return 1 / scale;
      }
    }
    return 0;
  }
}
