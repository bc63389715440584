package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.prior.Parameter;

/**
 * One value of a named block of learned parameters, in original units. All draws of a fit have the
 * same blocks, with the same names and the same gaps.
 *
 * @param rowNames none if there is one row, which needs no name; and likewise {@code columnNames}
 * @param values by rows, with NaN where the block has no parameter
 * @param monitored whether the stopping rule judges it
 */
public record ParameterBlock(
    String name,
    List<String> rowNames,
    List<String> columnNames,
    double[] values,
    boolean monitored) {
  /** Returns the name of the sd of a term's entries, where those are independent normal. */
  public static String scaleOf(String term) {
    return term + ".scale";
  }

  /**
   * Returns the name of a term's mean over the rows, where its prior need not centre it on zero.
   */
  public static String meanOf(String term) {
    return term + ".mean";
  }

  /** Returns the names 1, 2, ... */
  public static List<String> numbered(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
  }

  /** Returns a column's likelihood at the values that these blocks give its parameters. */
  public static Likelihood bind(Likelihood own, List<ParameterBlock> blocks, int column) {
    if (!(own instanceof ParametricLikelihood parametric)) {
      return own;
    }
    double[] values = new double[0];
    for (Parameter declared : parametric.parameters()) {
      ParameterBlock block =
          named(declared.name(), blocks)
              .orElseThrow(
                  () ->
                      new BadInputException("The fit has no parameter '" + declared.name() + "'."));
      int from = values.length;
      values = Arrays.copyOf(values, from + declared.size());
      for (int k = 0; k < declared.size(); k++) {
        values[from + k] = block.at(k, column);
      }
    }
    return parametric.given(values);
  }

  /** Finds a block. */
  public static Optional<ParameterBlock> named(String name, List<ParameterBlock> blocks) {
    for (ParameterBlock block : blocks) {
      if (block.name.equals(name)) {
        return Optional.of(block);
      }
    }
    return Optional.empty();
  }

  /** Returns the number of columns. */
  public int width() {
    return Math.max(1, columnNames.size());
  }

  /** Returns an entry. A block with one unnamed column has the same in every column. */
  public double at(int row, int column) {
    return values[row * width() + (columnNames.isEmpty() ? 0 : column)];
  }

  /** Returns the places in {@link #values} that hold a parameter, column after column. */
  public int[] present() {
    int rows = values.length / width();
    return IntStream.range(0, values.length)
        .map(n -> n % rows * width() + n / rows)
        .filter(at -> !Double.isNaN(values[at]))
        .toArray();
  }

  /** Names the parameter at a place by its column and then its row, as in cut[q1,2]. */
  public String label(int place) {
    StringJoiner indices = new StringJoiner(",", "[", "]").setEmptyValue("");
    if (!columnNames.isEmpty()) {
      indices.add(columnNames.get(place % width()));
    }
    if (!rowNames.isEmpty()) {
      indices.add(rowNames.get(place / width()));
    }
    return name + indices;
  }

  /** Returns the same block at other values. */
  public ParameterBlock with(double[] others) {
    return new ParameterBlock(name, rowNames, columnNames, others, monitored);
  }
}
