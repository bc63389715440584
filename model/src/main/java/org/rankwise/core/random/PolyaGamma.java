package org.rankwise.core.random;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Exact draws of PG(b, c) for any real b above zero. PG(b, c) is J(b, z) / 4 at z = |c| / 2, and
 * the density of J is an alternating series (Biane, Pitman and Yor 2001). Its first term is (1 +
 * exp(-2z))^b times the inverse Gaussian of mean b / z and shape b^2, and bounds it: that law is J
 * plus a compound Poisson variable. So inverse Gaussian proposals are accepted by the series.
 */
public final class PolyaGamma {
  private PolyaGamma() {}

  /**
   * Splits b into equal pieces, each of whose proposals is accepted with probability 1 / e or more.
   */
  public static double draw(double shape, double tilt, UniformRandomProvider rng) {
    if (!Double.isFinite(tilt)) {
      throw new ArithmeticException("The sampler reached a mean that is not finite.");
    }
    double z = Math.abs(tilt) / 2;
    double pieces = shape <= 1 ? 1 : Math.max(1, Math.ceil(shape * Math.log1p(Math.exp(-2 * z))));
    double b = shape / pieces;
    double sum = 0;
    for (long piece = 0; piece < pieces; piece++) {
      double x = inverseGaussian(b, z, rng);
      while (!accepts(x, b, rng.nextDouble())) {
        x = inverseGaussian(b, z, rng);
      }
      sum += x;
    }
    return sum / 4;
  }

  /** Michael, Schucany and Haas's method, in a form that holds at z = 0. */
  private static double inverseGaussian(double b, double z, UniformRandomProvider rng) {
    double normal = Rng.normal(rng);
    double square = normal * normal;
    double x = 2 * b * b / (square + 2 * b * z + Math.sqrt(square * (square + 4 * b * z)));
    return rng.nextDouble() * (b + z * x) <= b ? x : b * b / (z * z * x);
  }

  /**
   * Tells whether a uniform lies below the series over its first term. The ratio of neighbouring
   * terms falls with n, so once it is below 1 the partial sums bracket the limit.
   */
  private static boolean accepts(double x, double b, double uniform) {
    // Out here the series is below 1e-25, and its terms would take long to fall.
    if (!(x < 60 + 10 * b)) {
      return false;
    }
    double sum = 1;
    double term = 1;
    for (int n = 0; ; n++) {
      double ratio =
          (n + b) * (2 * n + 2 + b) / ((n + 1) * (2 * n + b)) * Math.exp(-2 * (2 * n + 1 + b) / x);
      term *= -ratio;
      sum += term;
      if (ratio < 1 && (n % 2 == 0 ? uniform <= sum : uniform > sum)) {
        return n % 2 == 0;
      }
    }
  }
}
