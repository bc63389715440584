package org.rankwise.diagnostics.split;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.draws.OrderStatistics;
import org.rankwise.core.linalg.Matrices;

/** One quantity's chains, each cut in two halves, an odd middle draw being dropped. */
public final class SplitChains {
  private final double[] whole;
  private final double[] values;
  private final int length;
  private final int halves;
  private final double[] centred;
  private final double within;
  private final double total;
  private int[] order = new int[0];

  private SplitChains(double[] whole, double[] values, int length) {
    this.whole = whole;
    this.values = values;
    this.length = length;
    halves = values.length / length;
    centred = new double[values.length];
    double[] means = new double[halves];
    for (int h = 0; h < halves; h++) {
      double sum = 0;
      for (int k = h * length; k < (h + 1) * length; k++) {
        sum += values[k];
      }
      means[h] = sum / length;
      for (int k = h * length; k < (h + 1) * length; k++) {
        centred[k] = values[k] - means[h];
      }
    }
    double grand = Arrays.stream(means).sum() / halves;
    double between =
        Arrays.stream(means).map(mean -> (mean - grand) * (mean - grand)).sum()
            / Math.max(1, halves - 1);
    within = autocovariance(0) * length / (length - 1);
    total = within * (length - 1) / length + between;
  }

  /** Splits {@code draws[chain][iteration]}. */
  public static SplitChains of(double[][] draws) {
    int length = draws[0].length / 2;
    double[] values = new double[2 * draws.length * length];
    for (int c = 0; c < draws.length; c++) {
      System.arraycopy(draws[c], 0, values, 2 * c * length, length);
      System.arraycopy(draws[c], draws[c].length - length, values, (2 * c + 1) * length, length);
    }
    return new SplitChains(pool(draws), values, length);
  }

  /** Takes the chains whole, each in the place of a half. */
  public static SplitChains unsplit(double[][] draws) {
    double[] pooled = pool(draws);
    return new SplitChains(pooled, pooled, draws[0].length);
  }

  /** Returns the chains end to end. */
  public static double[] pool(double[][] draws) {
    double[] pooled = new double[Arrays.stream(draws).mapToInt(chain -> chain.length).sum()];
    int at = 0;
    for (double[] chain : draws) {
      System.arraycopy(chain, 0, pooled, at, chain.length);
      at += chain.length;
    }
    return pooled;
  }

  /** Returns the halves with each draw replaced by the normal score of its pooled rank. */
  public SplitChains rankNormalised() {
    return with(NormalScores.of(values, order()));
  }

  /** Returns sqrt(V / W), with W the variance within halves and V the estimate of the total. */
  public double basicRhat() {
    return Math.sqrt(total / within);
  }

  /** Returns the larger of the bulk and the folded R-hat, given {@link #rankNormalised}. */
  public double rhat(SplitChains ranked) {
    double median = median();
    double[] distances = new double[values.length];
    for (int k = 0; k < distances.length; k++) {
      distances[k] = Math.abs(values[k] - median);
    }
    double folded =
        with(NormalScores.of(distances, NormalScores.orderAbout(median, values, order())))
            .basicRhat();
    // Two values equally far from the median fold onto one, which says nothing about mixing.
    return Double.isNaN(folded) ? ranked.basicRhat() : Math.max(ranked.basicRhat(), folded);
  }

  /** Returns the smaller effective size of the indicators of the 5% and 95% quantiles. */
  public double tailSize() {
    double low = quantile(5);
    double high = quantile(95);
    return Math.min(
        mapped(value -> value <= low ? 1 : 0).effectiveSize(),
        mapped(value -> value <= high ? 1 : 0).effectiveSize());
  }

  /** Returns the effective sample size by Geyer's initial monotone sequence. */
  public double effectiveSize() {
    double sum = 0;
    double ceiling = Double.POSITIVE_INFINITY;
    int lag = 0;
    double even = 1;
    double pair = even + correlation(1);
    while (pair > 0 && lag < length - 5) {
      ceiling = Math.min(ceiling, pair);
      sum += ceiling;
      lag += 2;
      even = correlation(lag);
      pair = even + correlation(lag + 1);
    }
    double time = total > 0 ? -1 + 2 * sum + (even < 0 && pair < 0 ? 0 : even) : Double.NaN;
    return values.length / Math.max(time, 1 / Math.log10(values.length));
  }

  private double correlation(int lag) {
    return 1 - (within - autocovariance(lag)) / total;
  }

  // Summed directly: the sequence is cut after a few lags unless mixing is poor.
  private double autocovariance(int lag) {
    double sum = 0;
    for (int h = 0; h < halves; h++) {
      sum += Matrices.dot(centred, h * length, centred, h * length + lag, length - lag);
    }
    return sum / values.length;
  }

  private int[] order() {
    if (order.length == 0) {
      order = NormalScores.order(values);
    }
    return order;
  }

  private double median() {
    if (whole.length != values.length || values.length % 2 == 1) {
      return quantile(50);
    }
    double low = values[order()[values.length / 2 - 1]];
    return low + 0.5 * (values[order()[values.length / 2]] - low);
  }

  /** Hyndman and Fan's type 7, as in R. */
  private double quantile(double percent) {
    return new OrderStatistics(whole).interpolated(1 + (whole.length - 1) * (percent / 100));
  }

  private SplitChains mapped(DoubleUnaryOperator function) {
    double[] changed = new double[values.length];
    Arrays.setAll(changed, k -> function.applyAsDouble(values[k]));
    return with(changed);
  }

  private SplitChains with(double[] changed) {
    return new SplitChains(whole, changed, length);
  }
}
