package org.rankwise.mcmc.chain;

/** Says where in a run the arithmetic failed. */
public final class Failures {
  private Failures() {}

  /** Returns the failure with a place put before its message. */
  public static ArithmeticException located(String place, ArithmeticException failure) {
    ArithmeticException located = new ArithmeticException(place + ": " + failure.getMessage());
    located.initCause(failure);
    return located;
  }
}
