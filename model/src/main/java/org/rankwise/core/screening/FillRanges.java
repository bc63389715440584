package org.rankwise.core.screening;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.rankwise.core.check.Wording;
import org.rankwise.core.transposed.Transpose;
import org.rankwise.data.Table;

/**
 * Counts the fills that leave the range of their variable: one that is never negative, a
 * proportion, a percentage or a rating scale. Not thread-safe.
 */
public final class FillRanges {
  private static final int FEWEST_VALUES = 5;
  private static final double LONGEST_SCALE = 10;
  private static final double ROUNDING = 1e-9;

  private final Table observed;
  private final List<String> names;
  private final boolean inRows;
  private final List<Range> ranges;
  private final Tally negative = new Tally();
  private final Tally outside = new Tally();
  private long fills;

  private record Range(double lower, double upper) {}

  /** The fills that broke one kind of bound. */
  private static final class Tally {
    private final BitSet variables = new BitSet();
    private long count;
    private double excess;
    private double worst;
    private int worstVariable;

    void add(int variable, double value, double beyond) {
      variables.set(variable);
      count++;
      if (beyond > excess) {
        excess = beyond;
        worst = value;
        worstVariable = variable;
      }
    }
  }

  /** Learns the ranges from the observed cells. The variables are the rows, or the columns. */
  public FillRanges(Table observed, boolean inRows) {
    this.observed = observed;
    this.inRows = inRows;
    Table y = inRows ? Transpose.of(observed) : observed;
    names = y.columnNames();
    if (DataScreen.isOnOneScale(y)) {
      ranges = Collections.nCopies(y.columns(), rangeOf(Variable.pooled(y), new TreeSet<>()));
      return;
    }
    List<Variable> columns = Variable.columnsOf(y);
    NavigableSet<Double> tops = new TreeSet<>();
    columns.stream().filter(FillRanges::isRatingScale).forEach(column -> tops.add(column.max()));
    ranges = columns.stream().map(column -> rangeOf(column, tops)).toList();
  }

  private static boolean isRatingScale(Variable variable) {
    return variable.size() >= 2 * FEWEST_VALUES
        && variable.min() >= 0
        && variable.max() <= LONGEST_SCALE
        && variable.distinct() >= 3
        && variable.count(variable.max()) >= 2
        && Arrays.stream(variable.values).allMatch(value -> 2 * value == Math.rint(2 * value))
        && !DiscreteValues.areCounts(variable);
  }

  private static Range rangeOf(Variable variable, NavigableSet<Double> tops) {
    if (variable.size() < FEWEST_VALUES || variable.min() < 0) {
      return new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    double max = variable.max();
    if (isRatingScale(variable)) {
      // Nobody need have given one question the top mark that the others show.
      return new Range(Math.min(1, variable.min()), tops.contains(max + 1) ? max + 1 : max);
    }
    if (max > 0.5 && max <= 1) {
      return new Range(0, 1);
    }
    boolean percentage = max > 80 && max <= 100 && !DiscreteValues.areCounts(variable);
    return new Range(0, percentage ? 100 : Double.POSITIVE_INFINITY);
  }

  /** Takes note of the values that the holes have in one completed table, other than NaN. */
  public void addHoles(Twins.CellValues completed) {
    for (int i = 0; i < observed.rows(); i++) {
      for (int j = 0; j < observed.columns(); j++) {
        if (Double.isNaN(observed.get(i, j)) && !Double.isNaN(completed.get(i, j))) {
          add(i, j, completed.get(i, j));
        }
      }
    }
  }

  private void add(int row, int column, double value) {
    int variable = inRows ? row : column;
    Range range = ranges.get(variable);
    double beyond = Math.max(range.lower - value, value - range.upper);
    fills++;
    if (beyond > ROUNDING) {
      (Double.isFinite(range.upper) ? outside : negative).add(variable, value, beyond);
    }
  }

  /** Describes the fills so far, calling them by a plural such as "estimates". */
  public List<Finding> findings(String noun) {
    List<Finding> findings = new ArrayList<>();
    if (negative.count > 0) {
      String observation =
          "%d of the %d %s are negative, down to %s, where no observed value is: in %s."
              .formatted(
                  negative.count,
                  fills,
                  noun,
                  shown(negative.worst),
                  Wording.listed(names(negative)));
      findings.add(new Finding(Finding.Concern.NEGATIVE_FILLS, observation, names(negative)));
    }
    if (outside.count > 0) {
      Range range = ranges.get(outside.worstVariable);
      String observation =
          "%d of the %d %s are out of range, such as %s where values run from %s to %s: in %s."
              .formatted(
                  outside.count,
                  fills,
                  noun,
                  shown(outside.worst),
                  Finding.spelled(range.lower),
                  Finding.spelled(range.upper),
                  Wording.listed(names(outside)));
      findings.add(new Finding(Finding.Concern.FILLS_OUT_OF_RANGE, observation, names(outside)));
    }
    return findings;
  }

  private List<String> names(Tally tally) {
    return tally.variables.stream().mapToObj(names::get).toList();
  }

  private static String shown(double value) {
    return String.format(Locale.ROOT, "%.4g", value);
  }
}
