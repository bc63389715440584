package org.rankwise.study.calibration;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/**
 * The law of the empirical distribution function of n ranks that are uniform on 0 to L, after
 * Säilynoja, Bürkner and Vehtari (2022). The count S_k of ranks below k is Binomial(n, k / (L +
 * 1)). The test statistic is the least, over k from 1 to L, of S_k's two-sided tail probability.
 */
public final class UniformRanks {
  /** A probability below this is lost in rounding when it is found as 1 - P(inside). */
  private static final double RESOLVED = 1e-8;

  private static final double SLACK = 1 + 1e-9;
  private static final int BISECTIONS = 30;

  private final int count;
  private final double[] logFactorials;
  private final double[] increments;
  // By k - 1 and then S_k.
  private final double[][] tails;

  /** The least and the greatest S_k within a band, by k - 1. */
  public record Band(int[] lower, int[] upper) {}

  /** Prepares the law of {@code count} ranks, each among this many draws. */
  public UniformRanks(int count, int draws) {
    this.count = count;
    logFactorials =
        IntStream.rangeClosed(0, count).mapToDouble(s -> Gamma.logGamma(s + 1)).toArray();
    increments =
        IntStream.rangeClosed(0, count)
            .mapToDouble(s -> poisson(s, count / (draws + 1.0)))
            .toArray();
    tails = new double[draws][];
    Arrays.setAll(tails, k -> twoSidedTails((k + 1.0) / (draws + 1)));
  }

  /** Returns the chance of a statistic at least as extreme as that of these S_k. */
  public double pValue(int[] below) {
    double least =
        IntStream.range(0, tails.length).mapToDouble(k -> tails[k][below[k]]).min().orElseThrow();
    return chanceOfLeaving(least * SLACK);
  }

  /** Returns the narrowest band that uniform ranks leave, anywhere, with at most this chance. */
  public Band band(double chance) {
    double safe = chance / tails.length;
    double unsafe = 2;
    for (int round = 0; round < BISECTIONS; round++) {
      double middle = Math.sqrt(safe * unsafe);
      if (chanceOfLeaving(middle) <= chance) {
        safe = middle;
      } else {
        unsafe = middle;
      }
    }
    return pointwise(safe);
  }

  private Band pointwise(double level) {
    Band band = new Band(new int[tails.length], new int[tails.length]);
    for (int k = 0; k < tails.length; k++) {
      int lower = 0;
      int upper = count;
      while (lower <= count && tails[k][lower] < level) {
        lower++;
      }
      while (upper >= lower && tails[k][upper] < level) {
        upper--;
      }
      band.lower[k] = lower;
      band.upper[k] = upper;
    }
    return band;
  }

  /** The counts of the ranks are independent Poisson variables, given that they add up to n. */
  private double chanceOfLeaving(double level) {
    double unionBound = tails.length * level;
    if (unionBound < RESOLVED) {
      return unionBound;
    }
    Band band = pointwise(level);
    double[] inside = {1};
    int from = 0;
    for (int k = 0; k <= tails.length; k++) {
      int lower = k < tails.length ? band.lower[k] : count;
      int upper = k < tails.length ? band.upper[k] : count;
      double[] next = new double[upper - lower + 1];
      for (int at = 0; at < inside.length; at++) {
        for (int sum = Math.max(lower, from + at); sum <= upper; sum++) {
          next[sum - lower] += inside[at] * increments[sum - from - at];
        }
      }
      inside = next;
      from = lower;
    }
    return Math.min(unionBound, Math.max(0, 1 - inside[0] / poisson(count, count)));
  }

  private double poisson(int value, double mean) {
    return Math.exp(value * Math.log(mean) - mean - logFactorials[value]);
  }

  private double[] twoSidedTails(double share) {
    double[] mass = new double[count + 1];
    Arrays.setAll(
        mass,
        s ->
            Math.exp(
                logFactorials[count]
                    - logFactorials[s]
                    - logFactorials[count - s]
                    + s * Math.log(share)
                    + (count - s) * Math.log1p(-share)));
    double[] twoSided = new double[count + 1];
    double below = 0;
    for (int s = 0; s <= count; s++) {
      below += mass[s];
      twoSided[s] = below;
    }
    double above = 0;
    for (int s = count; s >= 0; s--) {
      above += mass[s];
      twoSided[s] = Math.min(1, 2 * Math.min(twoSided[s], above));
    }
    return twoSided;
  }
}
