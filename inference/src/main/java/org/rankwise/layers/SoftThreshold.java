package org.rankwise.layers;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** The lasso of an orthonormal design, which needs no solver. */
final class SoftThreshold {
  private SoftThreshold() {}

  /** Moves a value towards zero by the threshold, and no further. */
  static double of(double value, double threshold) {
    return Math.abs(value) > threshold ? value - Math.copySign(threshold, value) : 0;
  }

  /** Does so to each value of a vector, in place. */
  static DMatrixRMaj apply(DMatrixRMaj vector, double[] thresholds) {
    Arrays.setAll(vector.data, j -> of(vector.data[j], thresholds[j]));
    return vector;
  }
}
