package org.rankwise.panel.bayes;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.kernel.Slice;

/**
 * The fixed priors, in the working units of {@link Series}.
 *
 * @param flatSd the sd of each slope and of each innovation of the period effects
 * @param factorScale the scale of the half-Cauchy that the factors' shared scale follows
 * @param shape one for each of {@link NoiseFilter#PARAMETERS}
 * @param noise for the log of the variance about which the units' variances scatter
 * @param logShape for log(a - 1), where a is the gamma shape of units' or periods' precisions
 */
record Hyperpriors(
    double flatSd,
    double factorScale,
    List<TruncatedNormal> shape,
    TruncatedNormal noise,
    TruncatedNormal logShape) {
  static final Hyperpriors DEFAULT =
      new Hyperpriors(
          1000,
          0.3,
          List.of(
              new TruncatedNormal(0, 3),
              new TruncatedNormal(-2, 3),
              new TruncatedNormal(1, 1.2),
              new TruncatedNormal(1, 1.5)),
          new TruncatedNormal(-2, 3),
          new TruncatedNormal(2, 1.5));

  /** A normal law cut off at five sd, which keeps the arithmetic sound for noise-free data. */
  record TruncatedNormal(double mean, double sd) {
    private static final double REACH = 5;

    double logDensity(double value) {
      double z = (value - mean) / sd;
      return Math.abs(z) <= REACH ? -z * z / 2 : Double.NEGATIVE_INFINITY;
    }

    double draw(Rng rng) {
      double z = rng.normal();
      return Math.abs(z) <= REACH ? mean + sd * z : draw(rng);
    }

    /** Makes a slice step under this prior and a log likelihood. */
    double step(DoubleUnaryOperator logLikelihood, double start, double width, Rng rng) {
      return Slice.step(
          value -> {
            double prior = logDensity(value);
            return Double.isFinite(prior) ? prior + logLikelihood.applyAsDouble(value) : prior;
          },
          start,
          width,
          rng);
    }
  }
}
