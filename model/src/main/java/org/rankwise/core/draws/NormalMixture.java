package org.rankwise.core.draws;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.fit.Summary;

/** An equal mixture of normal distributions, whose quantiles are solved for and not simulated. */
final class NormalMixture {
  private static final int REACH = 10;
  private static final int KNOTS_PER_UNIT = 64;
  private static final int MAX_STEPS = 200;

  /** Newton's last step squares this relative error of the tail probability. */
  private static final double TOLERANCE = 1e-4;

  /** Halley's step leaves about the cube of its length, in sds of the narrowest component. */
  private static final double SHORT_STEP = 2e-3;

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
  private final double skewness;
  private final double excessKurtosis;
  private final double span;
  private final double shortStep;

  NormalMixture(double[] means, double[] variances) {
    int count = means.length;
    offsets = new double[count];
    inverseSds = new double[count];
    mean = StatUtils.sum(means) / count;
    double second = 0;
    double third = 0;
    double fourth = 0;
    double widest = 0;
    double narrowest = Double.POSITIVE_INFINITY;
    for (int s = 0; s < count; s++) {
      double variance = variances[s];
      double own = Math.sqrt(variance);
      double offset = means[s] - mean;
      double square = offset * offset;
      offsets[s] = offset;
      inverseSds[s] = 1 / own;
      second += square + variance;
      third += offset * (square + 3 * variance);
      fourth += square * (square + 6 * variance) + 3 * variance * variance;
      double reach = Math.abs(offset) + REACH * own;
      if (reach > widest) {
        widest = reach;
      }
      if (own < narrowest) {
        narrowest = own;
      }
    }
    sd = Math.sqrt(second / count);
    skewness = third / second / sd;
    excessKurtosis = fourth / second / (sd * sd) - 3;
    span = widest;
    shortStep = SHORT_STEP * narrowest;
  }

  Summary summary(double level) {
    double tail = (1 - level) / 2;
    double z = Math.sqrt(2) * Erf.erfInv(level);
    return new Summary(
        mean, sd, mean - distance(-1, tail, guess(-1, z)), mean + distance(1, tail, guess(1, z)));
  }

  /** Cornish and Fisher's expansion, if the mixture is near enough to a normal for it. */
  private double guess(int side, double z) {
    double shift =
        side * skewness * (z * z - 1) / 6
            + excessKurtosis * z * (z * z - 3) / 24
            - skewness * skewness * z * (2 * z * z - 5) / 36;
    return sd * (Math.abs(shift) < 0.2 ? z + shift : z);
  }

  /** Solves P(side (y - mean) > d) = tail by Newton's method, kept inside a bracket. */
  private double distance(int side, double tail, double guess) {
    double low = -span;
    double high = span;
    double distance = Math.min(guess, span);
    for (int step = 0; step < MAX_STEPS; step++) {
      double mass = 0;
      double density = 0;
      double slope = 0;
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
          double own = DENSITY[k] * (1 - at * gap + 0.5 * bend) * inverseSds[s];
          density += own;
          slope += own * z * inverseSds[s];
        }
      }
      double excess = mass - tail * offsets.length;
      low = excess > 0 ? distance : low;
      high = excess > 0 ? high : distance;
      double newton = excess / density;
      if (Math.abs(newton) < shortStep) {
        return distance + excess / (density + 0.5 * slope * newton);
      }
      double next = distance + newton;
      boolean inside = next >= low && next <= high;
      if (Math.abs(excess) <= TOLERANCE * mass) {
        return inside && Math.abs(next - distance) < 0.01 * sd ? next : distance;
      }
      distance = inside ? next : (low + high) / 2;
    }
    return distance;
  }

  private static double knot(int index) {
    return index * (1.0 / KNOTS_PER_UNIT) - REACH;
  }
}
