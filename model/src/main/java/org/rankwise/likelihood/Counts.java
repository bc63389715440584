package org.rankwise.likelihood;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.rankwise.core.random.Rng;

/** The special functions and the samplers that the count likelihoods share. */
final class Counts {
  /** From this argument on, the series below are good to 1e-12. */
  private static final int DIRECT = 12;

  /** Above this rate a Poisson count is normal to within 1e-4 of its sd. */
  private static final double NORMAL_RATE = 1e9;

  /** A rate is capped at the exponential of this, so that its square is finite. */
  private static final double LARGEST_LOG_RATE = 300;

  private static final double[] LOG_FACTORIALS =
      IntStream.range(0, 1024).mapToDouble(n -> logRising(n, 1)).toArray();

  private Counts() {}

  static boolean isCount(double value) {
    return value >= 0 && value == Math.rint(value);
  }

  static double rate(double logRate) {
    return Math.exp(Math.min(logRate, LARGEST_LOG_RATE));
  }

  static double logFactorial(double count) {
    return count < LOG_FACTORIALS.length ? LOG_FACTORIALS[(int) count] : logRising(count, 1);
  }

  /**
   * Returns the sum of log(1 + k v) over k below the count. That is log Gamma(count + r) - log
   * Gamma(r) - count log r at r = 1 / v, in a form that does not cancel as v vanishes.
   */
  static double logRising(double count, double v) {
    double product = 1;
    for (int k = 1; k < Math.min(count, DIRECT); k++) {
      product *= 1 + k * v;
    }
    if (count <= DIRECT) {
      return count <= 1 ? 0 : Math.log(product);
    }
    double rest = count - DIRECT;
    double from = 1 / v + DIRECT;
    return Math.log(product)
        + (from - 0.5) * Math.log1p(rest / from)
        + rest * (Math.log(1 + count * v) - 1)
        + stirling(from + rest)
        - stirling(from);
  }

  /** Returns the derivative of {@link #logRising} with respect to log v. */
  static double logRisingSlope(double count, double v) {
    double sum = 0;
    for (int k = 1; k < Math.min(count, DIRECT); k++) {
      sum += k * v / (1 + k * v);
    }
    if (count <= DIRECT) {
      return sum;
    }
    double rest = count - DIRECT;
    double from = 1 / v + DIRECT;
    return sum
        + rest
        - (Math.log1p(rest / from) + digammaLessLog(from + rest) - digammaLessLog(from)) / v;
  }

  static double poisson(double rate, UniformRandomProvider random) {
    if (rate > NORMAL_RATE) {
      return Math.rint(rate + Math.sqrt(rate) * Rng.normal(random));
    }
    return rate > 0 ? PoissonSampler.of(random, rate).sample() : 0;
  }

  /** Halves many trials at the median of their uniforms, which is a beta variable. */
  static int binomial(int trials, double probability, UniformRandomProvider random) {
    if (trials > 2 * DIRECT) {
      int middle = trials / 2 + 1;
      double below = Rng.gamma(random, middle, 1);
      double median = below / (below + Rng.gamma(random, trials - middle + 1, 1));
      return median < probability
          ? middle + binomial(trials - middle, (probability - median) / (1 - median), random)
          : binomial(middle - 1, probability / median, random);
    }
    int successes = 0;
    for (int trial = 0; trial < trials; trial++) {
      successes += random.nextDouble() < probability ? 1 : 0;
    }
    return successes;
  }

  /** The remainder of Stirling's formula for log Gamma. */
  private static double stirling(double x) {
    double s = 1 / (x * x);
    return (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680)))) / x;
  }

  private static double digammaLessLog(double x) {
    double s = 1 / (x * x);
    return -0.5 / x - s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s * (1.0 / 240))));
  }
}
