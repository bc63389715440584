package org.rankwise.core.draws;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.rankwise.fit.Summary;

/** An equal mixture of normal distributions, whose quantiles are solved for and not simulated. */
final class NormalMixture {
  private static final int REACH = 10;
  private static final int KNOTS_PER_UNIT = 64;
  private static final int MAX_STEPS = 200;

  /** Newton's last step squares this relative error of the tail probability. */
  private static final double TOLERANCE = 1e-4;

  private static final double[] CDF = new double[2 * REACH * KNOTS_PER_UNIT + 1];
  private static final double[] DENSITY = new double[CDF.length];

  static {
    Arrays.setAll(CDF, k -> 0.5 * Erf.erfc(-knot(k) / Math.sqrt(2)));
    Arrays.setAll(DENSITY, k -> Math.exp(-knot(k) * knot(k) / 2) / Math.sqrt(2 * Math.PI));
  }

  private final double[] offsets;
  private final double[] inverseSds;
  private final double mean;
  private final double sd;
  private final double span;

  NormalMixture(double[] means, double[] variances) {
    int count = means.length;
    offsets = new double[count];
    inverseSds = new double[count];
    mean = Arrays.stream(means).sum() / count;
    double variance = 0;
    double widest = 0;
    for (int s = 0; s < count; s++) {
      double own = Math.sqrt(variances[s]);
      offsets[s] = means[s] - mean;
      inverseSds[s] = 1 / own;
      variance += (offsets[s] * offsets[s] + variances[s]) / count;
      widest = Math.max(widest, Math.abs(offsets[s]) + REACH * own);
    }
    sd = Math.sqrt(variance);
    span = widest;
  }

  Summary summary(double level) {
    double tail = (1 - level) / 2;
    double guess = Math.sqrt(2) * Erf.erfInv(level) * sd;
    return new Summary(mean, sd, mean - distance(-1, tail, guess), mean + distance(1, tail, guess));
  }

  /** Solves P(side (y - mean) > d) = tail by Newton's method, kept inside a bracket. */
  private double distance(int side, double tail, double guess) {
    double low = -span;
    double high = span;
    double distance = Math.min(guess, span);
    for (int step = 0; step < MAX_STEPS; step++) {
      double mass = 0;
      double density = 0;
      for (int s = 0; s < offsets.length; s++) {
        double z = (side * offsets[s] - distance) * inverseSds[s];
        if (z >= REACH) {
          mass += 1;
        } else if (z > -REACH) {
          // Taylor's series about the nearest knot, good to 1e-10.
          int k = (int) ((z + REACH) * KNOTS_PER_UNIT + 0.5);
          double at = knot(k);
          double gap = z - at;
          double bend = (at * at - 1) * gap * gap;
          mass += CDF[k] + DENSITY[k] * gap * (1 - 0.5 * at * gap + bend * (1.0 / 6));
          density += DENSITY[k] * (1 - at * gap + 0.5 * bend) * inverseSds[s];
        }
      }
      double excess = mass - tail * offsets.length;
      low = excess > 0 ? distance : low;
      high = excess > 0 ? high : distance;
      double next = distance + excess / density;
      boolean inside = next >= low && next <= high;
      if (Math.abs(excess) <= TOLERANCE * mass) {
        return inside && Math.abs(next - distance) < 0.01 * sd ? next : distance;
      }
      distance = inside ? next : (low + high) / 2;
    }
    return distance;
  }

  private static double knot(int index) {
    return (double) index / KNOTS_PER_UNIT - REACH;
  }
}
