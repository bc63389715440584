package org.rankwise.result;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.rankwise.check.Checks;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.random.Rng;

/**
 * Turns a {@link CellLaw} into the summary of a new observation. Gaussian noise is exact. Any other
 * is simulated on a stream that belongs to the cell, so the order of requests does not matter.
 */
final class Predictive {
  /** With this many simulations a 95% interval's end is off by about 0.04 sd. */
  private static final int SIMULATIONS = 4000;

  /** A location-scale family's noise is drawn once, and each cell takes a run of it. */
  private static final int POOL = 1 << 18;

  private static final int HERMITE_NODES = 24;

  private final Likelihood likelihood;
  private final boolean pointEstimate;
  private final Supplier<double[]> standardNoise;
  private final Supplier<GaussIntegrator> hermite =
      new Lazy<>(() -> new GaussIntegratorFactory().hermite(HERMITE_NODES));

  Predictive(Likelihood likelihood, boolean pointEstimate) {
    this.likelihood = likelihood;
    this.pointEstimate = pointEstimate;
    standardNoise =
        new Lazy<>(
            () -> {
              Rng rng = Rng.stream(0);
              return DoubleStream.generate(() -> likelihood.sample(0, 1, rng))
                  .limit(POOL)
                  .toArray();
            });
  }

  /** Tells whether the point prediction is the same whatever the latent variance. */
  boolean ignoresLatentVariance() {
    return pointEstimate || likelihood.isLocationScale();
  }

  /** Returns the point prediction, averaged over the cases and the unknown factors. */
  double estimate(CellLaw law) {
    double sum = 0;
    for (int s = 0; s < law.means().length; s++) {
      double mean = law.means()[s];
      double reach = ignoresLatentVariance() ? 0 : Math.sqrt(2 * law.latentVariances()[s]);
      sum +=
          reach == 0
              ? likelihood.expectation(mean)
              : hermite.get().integrate(t -> likelihood.expectation(mean + reach * t))
                  / Math.sqrt(Math.PI);
    }
    return sum / law.means().length;
  }

  /** Summarises a cell whose point prediction is {@code estimate}; the keys choose its stream. */
  Summary summary(CellLaw law, double estimate, double level, int rowKey, int columnKey) {
    Checks.fraction("The level", level);
    if (pointEstimate) {
      return Summaries.of(new double[] {estimate}, level);
    }
    Summary spread;
    if (likelihood instanceof GaussianMixtureLikelihood mixture && mixture.isGaussian()) {
      double[] variances = new double[law.means().length];
      Arrays.setAll(variances, s -> law.latentVariances()[s] + law.noiseVariances()[s]);
      spread = new NormalMixture(law.means(), variances).summary(level);
    } else {
      spread = Summaries.of(simulate(law, Rng.stream(0, rowKey, columnKey)), level);
    }
    return new Summary(estimate, spread.sd(), spread.lower(), spread.upper());
  }

  private double[] simulate(CellLaw law, Rng rng) {
    int cases = law.means().length;
    int repeats = (SIMULATIONS + cases - 1) / cases;
    double[] pool = likelihood.isLocationScale() ? standardNoise.get() : null;
    int start = rng.nextInt(POOL);
    double[] simulated = new double[repeats * cases];
    for (int s = 0; s < cases; s++) {
      double latentSd = Math.sqrt(law.latentVariances()[s]);
      double noiseSd = Math.sqrt(law.noiseVariances()[s]);
      for (int at = s * repeats; at < (s + 1) * repeats; at++) {
        double mean = law.means()[s] + (latentSd > 0 ? latentSd * rng.normal() : 0);
        simulated[at] =
            pool == null
                ? likelihood.sample(mean, law.noiseVariances()[s], rng)
                : mean + noiseSd * pool[(start + at) % POOL];
      }
    }
    return simulated;
  }
}
