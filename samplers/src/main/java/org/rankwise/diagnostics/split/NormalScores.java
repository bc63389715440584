package org.rankwise.diagnostics.split;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** Sorted order and normal scores of pooled draws. */
final class NormalScores {
  private static final int COARSE_SAMPLE = 4096;

  /** The scores of the last sample size asked for; all quantities of a run share one size. */
  private static volatile double[] cached = new double[0];

  private NormalScores() {}

  /** Returns the indices that sort the values upwards. */
  static int[] order(double[] values) {
    // A radix sort on single-precision distances from one draw does nearly all the work. An
    // insertion pass then settles the values that those cannot tell apart.
    double reach = Double.MIN_NORMAL;
    for (double value : values) {
      double distance = Math.abs(value - values[0]);
      if (distance > reach) {
        reach = distance;
      }
    }
    long[] keys = new long[values.length];
    for (int k = 0; k < keys.length; k++) {
      int bits = Float.floatToRawIntBits((float) ((values[k] - values[0]) / reach));
      keys[k] = (long) (bits ^ ((bits >> 31) | Integer.MIN_VALUE)) << Integer.SIZE | k;
    }
    // The last byte of a key is too fine to be worth a pass, unless the sample is large.
    int finest = keys.length > COARSE_SAMPLE ? Integer.SIZE : Integer.SIZE + Byte.SIZE;
    long[] spare = new long[keys.length];
    for (int shift = finest; shift < Long.SIZE; shift += Byte.SIZE) {
      sortByByte(keys, shift, spare);
      long[] sorted = spare;
      spare = keys;
      keys = sorted;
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
    int count = 0;
    while (below >= 0 && above < order.length) {
      // The side is a coin toss, so it is taken from a sign bit and not by a branch.
      double gap = (centre - values[order[below]]) - (values[order[above]] - centre) + 0.0;
      int down = (int) (Double.doubleToRawLongBits(gap) >>> (Long.SIZE - 1));
      merged[count++] = order[above + down * (below - above)];
      above += 1 - down;
      below -= down;
    }
    while (count < merged.length) {
      merged[count++] = below < 0 ? order[above++] : order[below--];
    }
    return merged;
  }

  private static void sortByByte(long[] keys, int shift, long[] sorted) {
    int[] next = new int[257];
    for (long key : keys) {
      next[((int) (key >>> shift) & 0xff) + 1]++;
    }
    for (int digit = 1; digit < next.length; digit++) {
      next[digit] += next[digit - 1];
    }

    for (long key : keys) {
      sorted[next[(int) (key >>> shift) & 0xff]++] = key;
    }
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
