package org.rankwise.mode.lasso;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** The lasso of an orthonormal design, which needs no solver. */
public final class SoftThreshold {
  private SoftThreshold() {}

  /** Moves a value towards zero by the threshold, and no further. */
  public static double of(double value, double threshold) {
    return Math.abs(value) > threshold ? value - Math.copySign(threshold, value) : 0;
  }

  /** Does so to each value of a vector, in place. */
  public static DMatrixRMaj apply(DMatrixRMaj vector, double[] thresholds) {
    Arrays.setAll(vector.data, j -> of(vector.data[j], thresholds[j]));
    return vector;
  }

  /**
   * Returns the least threshold h from 0 up at which max(value - h, 0) sums to at most the total,
   * by Michelot's iteration. That projects sizes on an l1 ball, and singular values on a nuclear
   * one.
   */
  public static double leaving(double[] values, double total) {
    double cut = 0;
    while (true) {
      double sum = 0;
      int count = 0;
      for (double value : values) {
        if (value > cut) {
          sum += value;
          count++;
        }
      }
      double next = (sum - total) / Math.max(1, count);
      if (!(next > cut)) {
        return cut;
      }
      cut = next;
    }
  }
}
