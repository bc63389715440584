package org.rankwise.core.screening;

/** Tells the variables that a continuous likelihood describes badly. */
final class DiscreteValues {
  private static final int FEWEST_VALUES = 10;

  private DiscreteValues() {}

  static boolean areBinary(Variable variable) {
    return variable.size() >= FEWEST_VALUES
        && variable.min() == 0
        && variable.max() == 1
        && variable.isWhole();
  }

  /**
   * Counts are whole, start near zero and thin out upwards, which a rating scale does not. They
   * matter when a normal law with their mean and sd would often be negative.
   */
  static boolean areCounts(Variable variable) {
    int n = variable.size();
    if (n < FEWEST_VALUES || variable.min() < 0 || variable.max() < 2 || !variable.isWhole()) {
      return false;
    }
    double sd = Math.sqrt(variable.centralMoment(2));
    // Doses and durations are whole too, but skip most of the small numbers.
    boolean startsNearZero =
        variable.min() == 0
            || (variable.max() > 20 && variable.where(value -> value <= 6).distinct() >= 3);
    return startsNearZero
        && variable.mean() < 1.7 * sd
        && variable.centralMoment(3) > 0.4 * sd * sd * sd
        && variable.count(variable.max()) <= Math.max(2, 0.03 * n);
  }
}
