package org.rankwise.core.random;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The standard normal law on an interval, accurate far into either tail. Bounds may be infinite.
 */
public final class StandardNormal {
  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  /** Beyond this many sd, a tail's mass nears the least double. */
  private static final double FAR = 25;

  private StandardNormal() {}

  /** Returns the log density. */
  public static double logDensity(double z) {
    return -0.5 * z * z - LOG_ROOT_TWO_PI;
  }

  /** Returns P(Z exceeds z). */
  public static double tail(double z) {
    return 0.5 * Erfc.value(z / ROOT_TWO);
  }

  /** Returns the z below which this probability lies. */
  public static double quantile(double probability) {
    return -ROOT_TWO * InverseErfc.value(2 * probability);
  }

  /** Returns the log of the probability between the bounds. */
  public static double logMass(double low, double high) {
    if (low < -high) {
      return logMass(-high, -low);
    }
    if (low < FAR) {
      return Math.log(tail(low) - tail(high));
    }
    double logLow = logFarTail(low);
    return logLow + Math.log1p(-Math.exp(logFarTail(high) - logLow));
  }

  /** Draws Z given that it lies between the bounds. */
  public static double between(double low, double high, UniformRandomProvider random) {
    if (low < -high) {
      return -between(-high, -low, random);
    }
    if (low < FAR) {
      double above = tail(high);
      double z = -quantile(above + (tail(low) - above) * (1 - random.nextDouble()));
      return Math.max(low, Math.min(high, z));
    }
    // Marsaglia's tail method: proposals of density proportional to z phi(z), accepted with low /
    // z.
    double share = -Math.expm1(-0.5 * (high - low) * (high + low));
    while (true) {
      double z = Math.sqrt(low * low - 2 * Math.log1p(-share * random.nextDouble()));
      if (!(random.nextDouble() * z > low)) {
        return z;
      }
    }
  }

  private static double logFarTail(double z) {
    return Math.log(0.5 * Erfcx.value(z / ROOT_TWO)) - 0.5 * z * z;
  }
}
