package org.rankwise.core.screening;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the few values that lie many times farther from the median than all the others do. In a
 * positive variable they must stand out on the log scale too, so that mere skewness passes.
 */
final class GrossOutliers {
  private static final int FEWEST_VALUES = 8;
  private static final double MOST_SHARE = 0.1;

  /** In normal data, five times the next largest deviation is about twelve sds. */
  private static final double GAP = 5;

  /** Outliers of graded sizes leave no gap, and are told by the 90% quantile of the deviations. */
  private static final double REACH = 25;

  private static final double LOG_SDS = 6;
  private static final double REACH_AMONG_ZEROS = 200;

  private GrossOutliers() {}

  /**
   * Returns the outliers' places in one of so many variables. Where heavy tails do no harm, as in a
   * predictor, only a gap tells.
   */
  static int[] in(Variable variable, int variables, boolean tailsMatter) {
    int n = variable.size();
    if (n < FEWEST_VALUES) {
      return new int[0];
    }
    double median = variable.quantile(0.5);
    double[] deviations =
        Arrays.stream(variable.values).map(value -> Math.abs(value - median)).sorted().toArray();
    // A ratio g arises by chance with a probability that falls as g^-(n - 2).
    double allowance = Math.pow(10.0 * variables, 1.0 / (n - 2));
    int bulk = n - Math.max(1, (int) (MOST_SHARE * n));
    double limit =
        tailsMatter && deviations[bulk - 1] > 0
            ? REACH * allowance * deviations[bulk - 1]
            : Double.POSITIVE_INFINITY;
    for (int k = bulk; k < n; k++) {
      if (deviations[k - 1] > 0 && deviations[k] > GAP * allowance * deviations[k - 1]) {
        limit = Math.min(limit, deviations[k - 1]);
      }
    }
    double reach = limit;
    if (deviations[n - 1] <= reach) {
      return new int[0];
    }
    double ceiling =
        Math.max(
            median + reach,
            skewedCeiling(variable.where(v -> Math.abs(v - median) <= reach), allowance));
    return IntStream.range(0, n)
        .filter(k -> median - variable.values[k] > reach || variable.values[k] > ceiling)
        .toArray();
  }

  /** Returns how large a value the skewness of a variable that is never negative explains. */
  private static double skewedCeiling(Variable bulk, double allowance) {
    Variable positive = bulk.where(value -> value > 0);
    if (bulk.min() < 0 || positive.size() == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    double median = positive.quantile(0.5);
    double upperSd =
        Math.sqrt(
            Arrays.stream(positive.values)
                .filter(value -> value >= median)
                .map(value -> Math.pow(Math.log(value / median), 2))
                .average()
                .orElseThrow());
    double quartileSd = Math.log(positive.quantile(0.75) / positive.quantile(0.25)) / 1.35;
    double logSd = Math.max(upperSd, quartileSd);
    // Among mostly zeros, the few positive values say little of how large others can be.
    double floor = bulk.quantile(0.5) == 0 ? REACH_AMONG_ZEROS * positive.max() : 0;
    return Math.max(floor, median * Math.exp(LOG_SDS * allowance * logSd));
  }
}
