package org.rankwise.core.draws;

import java.util.Arrays;

/**
 * A sample's values by rank, for callers that want only a few. A counting sort deals the values
 * into bins of equal width, and a bin is sorted when it is asked for. Not thread-safe.
 */
public final class OrderStatistics {
  private static final int VALUES_PER_BIN = 4;

  private final double[] dealt;
  private final int[] ends;
  private final double least;
  private final double binsPerUnit;

  /** Copies the values. */
  public OrderStatistics(double[] values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      if (value < low) {
        low = value;
      }
      if (!(value <= high)) {
        high = Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
      }
    }
    int bins = values.length / VALUES_PER_BIN;
    double density = bins / (high - low);
    least = low;
    // Without a finite range all values fall in the first bin.
    binsPerUnit = Double.isFinite(density) ? density : 0;
    ends = new int[bins + 2];
    for (double value : values) {
      ends[bin(value) + 1]++;
    }
    for (int bin = 1; bin < ends.length; bin++) {
      ends[bin] += ends[bin - 1];
    }
    dealt = new double[values.length];
    for (double value : values) {
      dealt[ends[bin(value)]++] = value;
    }
  }

  /** Returns the value at an index of the sorted sample, in which NaN comes last. */
  public double at(int index) {
    int bin = bin(dealt[index]);
    Arrays.sort(dealt, bin == 0 ? 0 : ends[bin - 1], ends[bin]);
    return dealt[index];
  }

  /** Interpolates at a position that counts from 1, and gives an extreme beyond either end. */
  public double interpolated(double position) {
    if (position < 1 || position >= dealt.length) {
      return at(position < 1 ? 0 : dealt.length - 1);
    }
    int below = (int) position;
    double lower = at(below - 1);
    return lower + (position - below) * (at(below) - lower);
  }

  private int bin(double value) {
    return (int) ((value - least) * binsPerUnit);
  }
}
