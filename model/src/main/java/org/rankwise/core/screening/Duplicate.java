package org.rankwise.core.screening;

/**
 * A column that is offset + slope x an earlier one, wherever both are observed.
 *
 * @param error the sd of what rounding adds, which is 0 for an exact copy
 */
public record Duplicate(int copy, int original, double offset, double slope, double error) {
  /** Returns the copy's value for one of the original. */
  public double toCopy(double value) {
    return offset + slope * value;
  }

  /** Returns the original's value for one of the copy. */
  public double toOriginal(double value) {
    return (value - offset) / slope;
  }

  /** Tells whether the two columns have the same units. */
  public boolean isIdentity() {
    return offset == 0 && slope == 1;
  }
}
