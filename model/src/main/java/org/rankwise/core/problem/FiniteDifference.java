package org.rankwise.core.problem;

import java.util.function.DoubleUnaryOperator;

/** Tests a stated derivative against central differences, giving it the benefit of any doubt. */
public final class FiniteDifference {
  private static final double STEP = 1e-4;
  private static final double TOLERANCE = 1e-3;

  private FiniteDifference() {}

  /**
   * Returns the derivative at zero, or NaN if a kink or rounding error makes two steps disagree.
   */
  static double slope(DoubleUnaryOperator function) {
    double fine = difference(function, STEP);
    double coarse = difference(function, 7 * STEP);
    double rounding = Math.ulp(function.applyAsDouble(0)) / STEP;
    return Math.abs(fine - coarse) + rounding <= 0.1 * TOLERANCE * (1 + Math.abs(fine))
        ? fine
        : Double.NaN;
  }

  /** Tells whether the function's derivative at zero is clearly not the stated one. */
  public static boolean contradicts(DoubleUnaryOperator function, double stated) {
    return differ(slope(function), stated);
  }

  /** Tells whether two numbers clearly differ. One that is not finite is no evidence. */
  static boolean differ(double one, double other) {
    return Math.abs(one - other) > TOLERANCE * (1 + Math.max(Math.abs(one), Math.abs(other)));
  }

  private static double difference(DoubleUnaryOperator function, double step) {
    return (function.applyAsDouble(step) - function.applyAsDouble(-step)) / (2 * step);
  }
}
