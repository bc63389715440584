package org.rankwise.diagnostics.split;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** Sorted order and normal scores of pooled draws. */
final class NormalScores {
  /** The scores of the last sample size asked for; all quantities of a run share one size. */
  private static volatile double[] cached = new double[0];

  private NormalScores() {}

  /** Returns the indices that sort the values upwards. */
  static int[] order(double[] values) {
    // A radix sort on single-precision distances from one draw does nearly all the work. An
    // insertion pass then settles the values that those cannot tell apart.
    double reach = Double.MIN_NORMAL;
    for (double value : values) {
      reach = Math.max(reach, Math.abs(value - values[0]));
    }
    long[] keys = new long[values.length];
    for (int k = 0; k < keys.length; k++) {
      int bits = Float.floatToRawIntBits((float) ((values[k] - values[0]) / reach));
      keys[k] = (long) (bits ^ ((bits >> 31) | Integer.MIN_VALUE)) << Integer.SIZE | k;
    }
    for (int shift = Integer.SIZE; shift < Long.SIZE; shift += Byte.SIZE) {
      keys = sortedByByte(keys, shift);
    }
    int[] order = new int[keys.length];
    for (int k = 0; k < keys.length; k++) {
      int index = (int) keys[k];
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

  /** Returns the order of the distances from a centre, by merging outwards from it. */
  static int[] orderAbout(double centre, double[] values, int[] order) {
    int above = 0;
    while (above < order.length && values[order[above]] < centre) {
      above++;
    }
    int below = above - 1;
    int[] merged = new int[order.length];
    for (int k = 0; k < merged.length; k++) {
      boolean up =
          below < 0
              || (above < order.length
                  && values[order[above]] - centre <= centre - values[order[below]]);
      merged[k] = up ? order[above++] : order[below--];
    }
    return merged;
  }

  private static long[] sortedByByte(long[] keys, int shift) {
    int[] next = new int[257];
    for (long key : keys) {
      next[((int) (key >>> shift) & 0xff) + 1]++;
    }
    for (int digit = 1; digit < next.length; digit++) {
      next[digit] += next[digit - 1];
    }
    long[] sorted = new long[keys.length];
    for (long key : keys) {
      sorted[next[(int) (key >>> shift) & 0xff]++] = key;
    }
    return sorted;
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
