package org.rankwise.spillover.equations;

import java.util.function.IntPredicate;

/**
 * A variable less its mean and over its sd among the chosen units; 0 for the others. A constant
 * becomes 0 throughout, with an sd of 1.
 */
record Standardised(double[] values, double mean, double sd, boolean constant) {
  private static final double ROUNDING = 1e-13;

  static Standardised of(double[] raw, IntPredicate chosen) {
    int count = 0;
    double mean = 0;
    double squares = 0;
    for (int j = 0; j < raw.length; j++) {
      if (chosen.test(j)) {
        double before = raw[j] - mean;
        mean += before / ++count;
        squares += before * (raw[j] - mean);
      }
    }
    double sd = Math.sqrt(squares / count);
    boolean constant = !(sd > ROUNDING * Math.abs(mean));
    double[] values = new double[raw.length];
    for (int j = 0; j < raw.length && !constant; j++) {
      values[j] = chosen.test(j) ? (raw[j] - mean) / sd : 0;
    }
    return new Standardised(values, mean, constant ? 1 : sd, constant);
  }
}
