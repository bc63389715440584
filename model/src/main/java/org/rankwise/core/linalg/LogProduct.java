package org.rankwise.core.linalg;

/**
 * A sum of logarithms of positive numbers, which takes one only when their product nears overflow.
 */
public final class LogProduct {
  private static final double RANGE = 1e100;

  private double product = 1;
  private double logs;

  /** Includes a factor. */
  public void times(double factor) {
    product *= factor;
    if (!(product < RANGE && product > 1 / RANGE)) {
      logs += Math.log(product);
      product = 1;
    }
  }

  /** Returns the logarithm of the product. */
  public double log() {
    return logs + Math.log(product);
  }
}
