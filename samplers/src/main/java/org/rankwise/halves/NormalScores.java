package org.rankwise.halves;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** Sorted order and normal scores of pooled draws. */
final class NormalScores {
  /** The scores of the last sample size asked for; all quantities of a run share one size. */
  private static volatile double[] cached = new double[0];

  private NormalScores() {}

  /** Returns the indices that sort the values upwards. */
  static int[] order(double[] values) {
    // Each index replaces the low bits of its value's sortable key, so one primitive sort does
    // nearly all the work. An insertion pass then settles values that differ only in those bits.
    long indexMask = Integer.highestOneBit(values.length) * 2L - 1;
    long[] keys = new long[values.length];
    for (int k = 0; k < keys.length; k++) {
      long bits = Double.doubleToLongBits(values[k]);
      keys[k] = ((bits ^ ((bits >> 63) & Long.MAX_VALUE)) & ~indexMask) | k;
    }
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    for (int k = 0; k < keys.length; k++) {
      int index = (int) (keys[k] & indexMask);
      int at = k;
      for (; at > 0 && values[order[at - 1]] > values[index]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = index;
    }
    return order;
  }

  /**
   * Maps the average rank r of each of S values to the normal quantile of (r - 3/8) / (S + 1/4).
   */
  static double[] of(double[] values, int[] order) {
    double[] table = table(values.length);
    double[] scores = new double[values.length];
    int first = 0;
    while (first < values.length) {
      int last = first;
      while (last + 1 < values.length && values[order[last + 1]] == values[order[first]]) {
        last++;
      }
      for (int tied = first; tied <= last; tied++) {
        scores[order[tied]] = table[first + last];
      }
      first = last + 1;
    }
    return scores;
  }

  // Entry h is the score of rank h / 2 + 1, since ties give half ranks.
  private static double[] table(int size) {
    double[] table = cached;
    if (table.length != 2 * size) {
      table = new double[2 * size];
      Arrays.setAll(
          table, h -> Math.sqrt(2) * Erf.erfInv(2 * (h / 2.0 + 0.625) / (size + 0.25) - 1));
      cached = table;
    }
    return table;
  }
}
