package org.rankwise.missingness;

import org.rankwise.numerics.glm.Logistic;

/**
 * The map F from an entry a within [-bound, bound] to the probability of its cell. The logistic F
 * is sigma(a). The modified one adds (1 + a / bound) (1 - sigma(bound)) / 2, and so reaches 1.
 */
record MaskLink(double bound, boolean modified) {
  /** Under the modified link a missing cell stays below this share of the bound. */
  private static final double MISSING_SHARE = 0.95;

  /** Returns the upper bound of a cell whose mask is 0, 1 or held out. */
  double upper(double mask) {
    return modified && mask == 0 ? MISSING_SHARE * bound : bound;
  }

  double probability(double a) {
    return modified
        ? Math.min(1, Logistic.probability(a) + (bound + a) * tilt())
        : Logistic.probability(a);
  }

  /** Returns minus the log probability of a mask entry, with a cut to that entry's bound. */
  double loss(double mask, double a) {
    double p = probability(modified ? Math.min(a, upper(mask)) : a);
    return -Math.log(mask == 1 ? p : 1 - p);
  }

  /** Returns the derivative of the loss. */
  double slope(double mask, double a) {
    double sigma = Logistic.probability(a);
    if (!modified) {
      return sigma - mask;
    }
    double tilt = tilt();
    double p = sigma + (bound + a) * tilt;
    return (sigma * (1 - sigma) + tilt) / (mask == 1 ? -p : 1 - p);
  }

  private double tilt() {
    return Logistic.probability(-bound) / (2 * bound);
  }
}
