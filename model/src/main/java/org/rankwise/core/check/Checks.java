package org.rankwise.core.check;

import org.rankwise.data.BadInputException;

/** Range checks that return their argument. Each is phrased so that NaN fails. */
public final class Checks {
  private Checks() {}

  /** Requires a finite value above zero. */
  public static double positive(String what, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(what + " must be a positive number, but is " + value + ".");
    }
    return value;
  }

  /** Requires a value strictly between 0 and 1. */
  public static double fraction(String what, double value) {
    if (!(value > 0 && value < 1)) {
      throw new BadInputException(what + " must lie between 0 and 1, but is " + value + ".");
    }
    return value;
  }

  /** Requires a count of at least {@code least}. */
  public static int atLeast(String what, int least, int value) {
    if (value < least) {
      throw new BadInputException(what + " must be at least " + least + ", but is " + value + ".");
    }
    return value;
  }
}
