package org.rankwise.fit;

/**
 * One quantity's estimate, standard deviation and equal-tailed interval. All but the estimate are
 * NaN when the method gives no uncertainty.
 */
public record Summary(double estimate, double sd, double lower, double upper) {
  /** Tells whether the interval holds a value. */
  public boolean covers(double value) {
    return lower <= value && value <= upper;
  }
}
