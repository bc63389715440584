package org.rankwise.core.screening;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;

/**
 * Finds rows of wildly unlike size, whose noise cannot have one variance. A row's log size is the
 * median over its cells of log |value| less the column's mean of that, within its row set.
 */
final class RowSizes {
  private static final int FEWEST_CELLS = 3;
  private static final int FEWEST_ROWS = 8;

  /** A normal factor alone makes the ninth decile 13 times the first. */
  private static final double WILD_RATIO = 40;

  private final Table table;
  private final double[] logSizes;
  private final BitSet giants = new BitSet();

  RowSizes(Table table, List<Variable> columns) {
    this.table = table;
    int[] counts = new int[table.rows()];
    columns.forEach(column -> Arrays.stream(column.rows).forEach(i -> counts[i]++));
    double[][] logs = Arrays.stream(counts).mapToObj(double[]::new).toArray(double[][]::new);
    Arrays.fill(counts, 0);
    for (Variable column : columns) {
      double[] own = Arrays.stream(column.values).map(v -> Math.log(Math.abs(v))).toArray();
      double level = Arrays.stream(own).filter(Double::isFinite).average().orElse(0);
      for (int n = 0; n < own.length; n++) {
        if (Double.isFinite(own[n])) {
          logs[column.rows[n]][counts[column.rows[n]]++] = own[n] - level;
        }
      }
    }
    logSizes = new double[table.rows()];
    for (int i = 0; i < logs.length; i++) {
      Arrays.sort(logs[i], 0, counts[i]);
      logSizes[i] = counts[i] < FEWEST_CELLS ? Double.NaN : logs[i][(counts[i] - 1) / 2];
    }
  }

  /** Describes the first row set whose rows are unlike, calling a row by this noun. */
  Optional<Finding> finding(String noun) {
    Partition sets = table.rowSets();
    for (int set = 0; set < sets.count(); set++) {
      List<Integer> bySize =
          IntStream.range(sets.from(set), sets.to(set))
              .filter(i -> !Double.isNaN(logSizes[i]))
              .boxed()
              .sorted(Comparator.comparingDouble(i -> logSizes[i]))
              .toList();
      int n = bySize.size();
      if (n < FEWEST_ROWS) {
        continue;
      }
      int small = bySize.get(n / 10);
      int large = bySize.get(n - 1 - Math.max(1, n / 10));
      double wild = Math.log(WILD_RATIO);
      bySize.stream().filter(i -> logSizes[i] - logSizes[large] > wild).forEach(giants::set);
      if (!giants.isEmpty() || logSizes[large] - logSizes[small] > wild) {
        return Optional.of(compare(bySize.get(n - 1), small, noun));
      }
    }
    return Optional.empty();
  }

  /** Tells whether {@link #finding} has accounted for a row's values being far above the rest. */
  boolean isGiant(int row) {
    return giants.get(row);
  }

  private Finding compare(int large, int small, String noun) {
    double ratio = Math.min(Double.MAX_VALUE, Math.exp(logSizes[large] - logSizes[small]));
    return new Finding(
        Finding.Concern.ROW_SIZES,
        "The %ss are of wildly unlike size, so the largest will rule the fit: %s is about %s times %s."
            .formatted(
                noun,
                Wording.quoted(table.rowNames().get(large)),
                Finding.spelled(new BigDecimal(ratio, new MathContext(2)).doubleValue()),
                Wording.quoted(table.rowNames().get(small))),
        List.of());
  }
}
