package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;

/**
 * The map from a table's columns to working units: (value - centre) / scale.
 *
 * @param spread each column's root mean square in working units; a flat column borrows the others'
 * @param flat the columns that are zero throughout in working units
 */
public record ColumnUnits(double[] centre, double[] scale, double[] spread, BitSet flat) {
  /** Spread below this share of the mean is rounding error. */
  private static final double ROUNDING = 1e-14;

  /** Returns the map that changes nothing and gives every column a spread of 1. */
  public static ColumnUnits identity(int columns) {
    double[] ones = Matrices.filled(columns, 1, 1).data;
    return new ColumnUnits(new double[columns], ones, ones, new BitSet());
  }

  /** Measures a table's observed cells. An empty column takes the table's mean as its centre. */
  public static ColumnUnits of(Table table, boolean centred, boolean scaled) {
    int columns = table.columns();
    int[] count = new int[columns];
    double[] centre = new double[columns];
    table.forEach((i, j, value) -> centre[j] += (value - centre[j]) / ++count[j]);
    double overall =
        IntStream.range(0, columns)
            .filter(j -> count[j] > 0)
            .mapToDouble(j -> centre[j])
            .average()
            .orElse(0);
    Arrays.setAll(centre, j -> centred ? (count[j] > 0 ? centre[j] : overall) : 0);
    // Squares are taken relative to the largest deviation, so that they cannot overflow.
    double[] largest = new double[columns];
    table.forEach((i, j, value) -> largest[j] = Math.max(largest[j], Math.abs(value - centre[j])));
    double[] squares = new double[columns];
    table.forEach((i, j, value) -> squares[j] += Math.pow((value - centre[j]) / largest[j], 2));
    BitSet flat = new BitSet();
    double[] spread = new double[columns];
    for (int j = 0; j < columns; j++) {
      flat.set(j, largest[j] <= ROUNDING * Math.abs(centre[j]));
      spread[j] = largest[j] * Math.sqrt(squares[j] / count[j]);
    }
    double level = Arrays.stream(centre).map(Math::abs).max().orElse(0);
    double typical =
        IntStream.range(0, columns)
            .filter(j -> !flat.get(j))
            .mapToDouble(j -> spread[j])
            .average()
            .orElse(level > 0 ? level : 1);
    flat.stream().forEach(j -> spread[j] = typical);
    double[] ones = identity(columns).scale();
    return new ColumnUnits(centre, scaled ? spread : ones, scaled ? ones : spread, flat);
  }

  /** Centres every column on the mean of the whole table and gives all one spread. */
  static ColumnUnits pooled(Table table) {
    double[] mean = {0};
    table.forEach((i, j, value) -> mean[0] += value / table.observations());
    double[] variance = {0};
    table.forEach(
        (i, j, value) ->
            variance[0] += (value - mean[0]) * (value - mean[0]) / table.observations());
    double spread =
        Math.sqrt(variance[0]) > ROUNDING * Math.abs(mean[0])
            ? Math.sqrt(variance[0])
            : Math.max(1, Math.abs(mean[0]));
    int columns = table.columns();
    return new ColumnUnits(
        Matrices.filled(columns, 1, mean[0]).data,
        identity(columns).scale(),
        Matrices.filled(columns, 1, spread).data,
        new BitSet());
  }

  /** Converts one value of a column. */
  public double toWorking(int column, double value) {
    return (value - centre[column]) / scale[column];
  }

  /** Returns the mean of the scales. */
  public double typicalScale() {
    return Arrays.stream(scale).average().orElseThrow();
  }

  /** Returns the root mean square of the spreads. */
  public double overallSpread() {
    return Math.sqrt(Matrices.dot(spread, spread) / spread.length);
  }
}
