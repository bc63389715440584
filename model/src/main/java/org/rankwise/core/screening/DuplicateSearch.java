package org.rankwise.core.screening;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.core.random.Rng;

/**
 * Finds the columns that copy others, in any units. A small table has all its pairs tried. In a
 * large one, random projections of the standardised values in a few rows sort copies side by side
 * (locality-sensitive hashing), so that the cost is about linear in the cells.
 */
final class DuplicateSearch {
  /** All pairs cost at most columns x cells, and are tried up to this much or this many columns. */
  private static final long AFFORDABLE = 20_000_000;

  private static final int FEW_COLUMNS = 50;
  private static final int ROUNDS = 90;

  /** Few rows are likely to be observed in both columns, and many tell discrete columns apart. */
  private static final int[] WINDOWS = {3, 4, 4, 6, 10, 20};

  private static final double NEAR = 0.02;

  private final List<Variable> columns;
  private final AffineMatch match;
  private final int[] originalOf;
  private final Rng rng = Rng.stream(0);

  private DuplicateSearch(List<Variable> columns) {
    this.columns = columns;
    match = new AffineMatch(columns);
    originalOf = IntStream.range(0, columns.size()).toArray();
  }

  /** Returns each copy with the first column of its kind, in the order of the copies. */
  static List<Duplicate> in(List<Variable> columns, int rows) {
    DuplicateSearch search = new DuplicateSearch(columns);
    int count = columns.size();
    long cells = columns.stream().mapToLong(Variable::size).sum();
    if (count <= FEW_COLUMNS || cells * count <= AFFORDABLE) {
      for (int copy = 1; copy < count; copy++) {
        for (int original = 0; original < copy; original++) {
          search.link(original, copy);
        }
      }
    } else {
      search.byProjections(rows);
    }
    return IntStream.range(0, count)
        .filter(copy -> search.root(copy) != copy)
        .mapToObj(copy -> search.match.of(search.root(copy), copy))
        .flatMap(Optional::stream)
        .toList();
  }

  private void byProjections(int rows) {
    // Whole columns find the copies that share their holes, however sparse they are.
    double[] weights = rng.normals(rows, 1).data;
    linkNeighbours(column -> projection(column.values, n -> weights[column.rows[n]]));
    for (int round = 0; round < Math.min(ROUNDS, 2 * rows); round++) {
      int[] window =
          rng.ints(0, rows)
              .distinct()
              .limit(Math.min(rows, WINDOWS[round % WINDOWS.length]))
              .toArray();
      double[] own = rng.normals(window.length, 1).data;
      double[] values = new double[window.length];
      linkNeighbours(
          column -> {
            for (int k = 0; k < window.length; k++) {
              int at = Arrays.binarySearch(column.rows, window[k]);
              if (at < 0) {
                return Double.NaN;
              }
              values[k] = column.values[at];
            }
            return projection(values, n -> own[n]);
          });
    }
  }

  /** Returns |w'z| for the centred values z of unit length, which no change of units alters. */
  private static double projection(double[] values, IntToDoubleFunction weight) {
    double mean = StatUtils.mean(values);
    double product = 0;
    double squares = 0;
    for (int n = 0; n < values.length; n++) {
      product += weight.applyAsDouble(n) * (values[n] - mean);
      squares += (values[n] - mean) * (values[n] - mean);
    }
    return Math.abs(product) / Math.sqrt(squares);
  }

  private void linkNeighbours(ToDoubleFunction<Variable> key) {
    double[] keys = columns.stream().mapToDouble(key).toArray();
    // The bits of a positive float sort as it does, and leave room for the column's number.
    long[] order =
        IntStream.range(0, keys.length)
            .filter(j -> originalOf[j] == j && Double.isFinite(keys[j]))
            .mapToLong(j -> (long) Float.floatToIntBits((float) keys[j]) << Integer.SIZE | j)
            .sorted()
            .toArray();
    for (int k = 1; k < order.length; k++) {
      int one = (int) order[k - 1];
      int other = (int) order[k];
      if (keys[other] - keys[one] < NEAR) {
        link(root(one), other);
      }
    }
  }

  private void link(int one, int other) {
    int original = Math.min(one, other);
    int copy = Math.max(one, other);
    if (originalOf[original] == original
        && originalOf[copy] == copy
        && match.of(original, copy).isPresent()) {
      originalOf[copy] = original;
    }
  }

  private int root(int column) {
    int root = column;
    while (originalOf[root] != root) {
      root = originalOf[root];
    }
    return root;
  }
}
