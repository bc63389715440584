package org.rankwise.model;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/**
 * The design of coefficients that vary smoothly along an index: B-splines of the index with equally
 * spaced knots, and then their products with each predictor. An index outside the range is moved to
 * its nearer end.
 *
 * @param index the name of the index column
 * @param predictors the names of the columns whose coefficients vary
 * @param size the number of splines
 * @param order their degree plus one
 */
public record Splines(
    String index, double lower, double upper, List<String> predictors, int size, int order) {
  /** Checks the arguments and copies the list. */
  public Splines {
    predictors = List.copyOf(predictors);
    Checks.atLeast("The number of splines", Checks.atLeast("The splines' order", 1, order), size);
    if (!(upper > lower && Double.isFinite(upper - lower))) {
      throw new BadInputException(
          "The index '" + index + "' must take at least two values. Choose another column.");
    }
  }

  /** Spans the range of a table's index column, with all its other columns as predictors. */
  public static Splines of(Table x, String index, int size) {
    int column = position(x, index);
    DoubleSummaryStatistics range =
        IntStream.range(0, x.rows())
            .mapToDouble(i -> x.get(i, column))
            .filter(Double::isFinite)
            .summaryStatistics();
    List<String> others = x.columnNames().stream().filter(name -> !name.equals(index)).toList();
    return new Splines(index, range.getMin(), range.getMax(), others, size, Math.min(4, size));
  }

  /** Returns the same splines for other predictors. */
  public Splines over(List<String> chosen) {
    return new Splines(index, lower, upper, chosen, size, order);
  }

  /** Returns the columns that {@link #expand} reads: the index, then the predictors. */
  public List<String> inputs() {
    return Stream.concat(Stream.of(index), predictors.stream()).toList();
  }

  /** Returns the splines at one value of the index. They are not negative, and add up to 1. */
  public double[] at(double value) {
    int pieces = size - order + 1;
    double t = pieces * Math.max(0, Math.min(1, (value - lower) / (upper - lower)));
    int piece = Math.min((int) t, pieces - 1);
    // Cox-de Boor for the splines that are non-zero here, with the knots at 0, 1, ..., pieces.
    double[] values = new double[size];
    values[piece] = 1;
    for (int degree = 1; degree < order; degree++) {
      double carried = 0;
      for (int k = 0; k < degree; k++) {
        double right = Math.min(piece + k + 1, pieces) - t;
        double left = t - Math.max(piece + k + 1 - degree, 0);
        double share = values[piece + k] / (left + right);
        values[piece + k] = carried + right * share;
        carried = left * share;
      }
      values[piece + degree] = carried;
    }
    return values;
  }

  /** Returns a block of columns for each input, named as in {@code age[1]} and {@code dose[1]}. */
  public Table expand(Table x) {
    List<String> inputs = inputs();
    int[] columns = inputs.stream().mapToInt(name -> position(x, name)).toArray();
    DMatrixRMaj design = new DMatrixRMaj(x.rows(), inputs.size() * size);
    for (int i = 0; i < x.rows(); i++) {
      double[] splines = at(x.get(i, columns[0]));
      for (int k = 0; k < design.numCols; k++) {
        design.set(i, k, splines[k % size] * (k < size ? 1 : x.get(i, columns[k / size])));
      }
    }
    List<String> names =
        IntStream.range(0, design.numCols)
            .mapToObj(k -> inputs.get(k / size) + "[" + (k % size + 1) + "]")
            .toList();
    return Table.of(design).withNames(x.rowNames(), names);
  }

  private static int position(Table x, String name) {
    int column = x.columnNames().indexOf(name);
    if (column < 0) {
      throw new BadInputException(
          "The predictors have no numeric column '" + name + "'. Check its name and its values.");
    }
    return column;
  }
}
