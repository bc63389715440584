package org.rankwise.core.screening;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;

/** Decides whether one column is an affine function of another, up to rounding. */
final class AffineMatch {
  /** The most of a copy's variance that rounding may account for. */
  private static final double UNEXPLAINED = 1e-3;

  /** The error of a value written with six significant digits. */
  private static final double RELATIVE_ROUNDING = 5e-6;

  /** Chance alone gives a table one match with about this probability. */
  private static final double FALSE_ALARM = 1e-4;

  private static final int FEWEST_SHARED = 5;

  private final List<Variable> columns;
  private final double[] variances;
  private final double[] x;
  private final double[] y;

  AffineMatch(List<Variable> columns) {
    this.columns = columns;
    variances = columns.stream().mapToDouble(column -> column.centralMoment(2)).toArray();
    x = new double[columns.stream().mapToInt(Variable::size).max().orElse(0)];
    y = new double[x.length];
  }

  /** The least-squares line through the first n pairs, with its residual mean square. */
  private record Line(double offset, double slope, double residual) {}

  /** Returns the relation, if there is one. Unrelated columns are told within a few rows. */
  Optional<Duplicate> of(int original, int copy) {
    Variable first = columns.get(original);
    Variable second = columns.get(copy);
    if (!(variances[original] > 0 && variances[copy] > 0)) {
      return Optional.empty();
    }
    int n = 0;
    int b = 0;
    for (int a = 0; a < first.size() && b < second.size(); a++) {
      while (b < second.size() && second.rows[b] < first.rows[a]) {
        b++;
      }
      if (b < second.size() && second.rows[b] == first.rows[a]) {
        x[n] = first.values[a];
        y[n++] = second.values[b++];
        if (n >= 4 && Integer.bitCount(n) == 1 && line(n).residual > 0.01 * variances[copy]) {
          return Optional.empty();
        }
      }
    }
    if (n < FEWEST_SHARED || 4 * n < Math.min(first.size(), second.size())) {
      return Optional.empty();
    }
    return judge(original, copy, n);
  }

  private Optional<Duplicate> judge(int original, int copy, int n) {
    Line line = Arrays.equals(x, 0, n, y, 0, n) ? new Line(0, 1, 0) : line(n);
    double explained = line.slope * line.slope * StatUtils.populationVariance(x, 0, n);
    if (!(line.residual < UNEXPLAINED * explained)) {
      return Optional.empty();
    }
    // Each value is off by half a unit at most, and the estimated line by less than that again.
    double rounding =
        columns.get(copy).resolution() + Math.abs(line.slope) * columns.get(original).resolution();
    for (int k = 0; k < n; k++) {
      double digits =
          RELATIVE_ROUNDING * (Math.abs(y[k]) + Math.abs(line.slope * x[k]) + Math.sqrt(explained));
      if (Math.abs(y[k] - line.offset - line.slope * x[k]) > rounding + digits) {
        return Optional.empty();
      }
    }
    boolean exact = line.residual < 1e-14 * explained;
    // Measurements with many digits do not agree by chance, however few they are.
    double chance =
        exact && rounding < 0.01 * Math.sqrt(explained) && distinct(n) >= FEWEST_SHARED
            ? Double.NEGATIVE_INFINITY
            : 2 * Math.log(columns.size()) - logArrangements(n);
    return chance < Math.log(FALSE_ALARM)
        ? Optional.of(
            new Duplicate(
                copy, original, line.offset, line.slope, exact ? 0 : Math.sqrt(line.residual)))
        : Optional.empty();
  }

  private long distinct(int n) {
    return Arrays.stream(y, 0, n).distinct().count();
  }

  /** Returns log(n! / prod ties!): one in so many orders of the values is the matching one. */
  private double logArrangements(int n) {
    double[] sorted = Arrays.stream(y, 0, n).sorted().toArray();
    double sum = 0;
    int ties = 0;
    for (int k = 0; k < n; k++) {
      ties = k > 0 && sorted[k] == sorted[k - 1] ? ties + 1 : 1;
      sum += Math.log((k + 1.0) / ties);
    }
    return sum;
  }

  private Line line(int n) {
    double meanX = 0;
    double meanY = 0;
    for (int k = 0; k < n; k++) {
      meanX += x[k];
      meanY += y[k];
    }
    meanX /= n;
    meanY /= n;
    double squares = 0;
    double products = 0;
    for (int k = 0; k < n; k++) {
      squares += (x[k] - meanX) * (x[k] - meanX);
      products += (x[k] - meanX) * (y[k] - meanY);
    }
    double slope = squares > 0 ? products / squares : 0;
    double residual = 0;
    for (int k = 0; k < n; k++) {
      double error = y[k] - meanY - slope * (x[k] - meanX);
      residual += error * error;
    }
    return new Line(meanY - slope * meanX, slope, residual / n);
  }
}
