package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.core.check.Checks;
import org.rankwise.core.problem.Links;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LogisticLikelihood;
import org.rankwise.likelihood.ParametricLikelihood;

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

  /** The integral over unknown factors is taken under at most this many cases. */
  private static final int INTEGRATED_CASES = 500;

  private final Likelihood whole;
  private final boolean locationScale;
  private final boolean pointEstimate;
  private final Map<Likelihood, double[]> pools = new ConcurrentHashMap<>();
  private final Supplier<GaussIntegrator> hermite =
      new Lazy<>(() -> new GaussIntegratorFactory().hermite(HERMITE_NODES));

  Predictive(Likelihood likelihood, boolean pointEstimate) {
    whole = likelihood;
    locationScale = likelihood.isLocationScale();
    this.pointEstimate = pointEstimate;
  }

  private static double[] standardNoise(Likelihood likelihood) {
    Rng rng = Rng.stream(0);
    return DoubleStream.generate(() -> likelihood.sample(0, 1, rng)).limit(POOL).toArray();
  }

  /**
   * Returns a column's likelihood in each case. Unless it has learned parameters, the first serves
   * all.
   */
  List<Likelihood> likelihoods(int column, int cases, IntFunction<Likelihood> ofCase) {
    return isParametric(column)
        ? IntStream.range(0, cases).mapToObj(ofCase).toList()
        : Collections.nCopies(cases, ofCase.apply(0));
  }

  private boolean isParametric(int column) {
    return whole.ofColumn(column) instanceof ParametricLikelihood;
  }

  /** Tells whether the point prediction is the same whatever the latent variance. */
  boolean ignoresLatentVariance() {
    return pointEstimate || locationScale;
  }

  /** Returns the point prediction, averaged over the cases and the unknown factors. */
  double estimate(CellLaw law) {
    if (Expectations.isMean(law.likelihoods().get(0))) {
      return StatUtils.sum(law.means()) / law.means().length;
    }
    boolean integrates =
        !pointEstimate
            && !law.likelihoods().get(0).isLocationScale()
            && law.latentVariances()[0] > 0;
    int cases = law.means().length;
    int used = integrates ? Math.min(cases, INTEGRATED_CASES) : cases;
    double sum = 0;
    for (int n = 0; n < used; n++) {
      int s = (int) ((long) n * cases / used);
      Likelihood likelihood = law.likelihoods().get(s);
      double mean = law.means()[s];
      double variance = law.noiseVariances()[s];
      double reach = integrates ? Math.sqrt(2 * law.latentVariances()[s]) : 0;
      sum +=
          reach == 0
              ? likelihood.expectation(mean, variance)
              : hermite.get().integrate(t -> likelihood.expectation(mean + reach * t, variance))
                  / Math.sqrt(Math.PI);
    }
    return sum / used;
  }

  /** Summarises a cell whose point prediction is {@code estimate}; its place chooses its stream. */
  Summary summary(CellLaw law, double estimate, double level, int rowKey, int column) {
    Checks.fraction("The level", level);
    if (pointEstimate) {
      return Summaries.of(new double[] {estimate}, level);
    }
    Likelihood likelihood = law.likelihoods().get(0);
    Summary spread;
    if (likelihood instanceof GaussianMixtureLikelihood mixture && mixture.isGaussian()) {
      double[] variances = new double[law.means().length];
      for (int s = 0; s < variances.length; s++) {
        variances[s] = law.latentVariances()[s] + law.noiseVariances()[s];
      }
      spread = new NormalMixture(law.means(), variances).summary(level);
    } else if (likelihood instanceof LogisticLikelihood && !likelihood.supports(2)) {
      double tail = (1 - level) / 2;
      double failure = Math.max(0, 1 - estimate);
      spread =
          new Summary(
              estimate,
              Math.sqrt(estimate * failure),
              failure < tail ? 1 : 0,
              estimate > tail ? 1 : 0);
    } else {
      double[] simulated = simulate(law, column, Rng.stream(0, rowKey, column));
      spread =
          Links.isIndirect(whole.ofColumn(column))
              ? attained(simulated, level)
              : Summaries.of(simulated, level);
    }
    return new Summary(estimate, spread.sd(), spread.lower(), spread.upper());
  }

  /** Summarises counts or levels by an interval whose ends are possible values. */
  private static Summary attained(double[] simulated, double level) {
    Arrays.sort(simulated);
    int outside = (int) (simulated.length * (1 - level) / 2);
    return new Summary(
        StatUtils.mean(simulated),
        Math.sqrt(StatUtils.variance(simulated)),
        simulated[outside],
        simulated[simulated.length - 1 - outside]);
  }

  private double[] simulate(CellLaw law, int column, Rng rng) {
    Likelihood likelihood = whole.ofColumn(column);
    int cases = law.means().length;
    int repeats = (SIMULATIONS + cases - 1) / cases;
    double[] pool =
        likelihood.isLocationScale()
                && !isParametric(column)
                && likelihood.equals(law.likelihoods().get(0))
            ? pools.computeIfAbsent(likelihood, Predictive::standardNoise)
            : null;
    int start = rng.nextInt(POOL);
    double[] simulated = new double[repeats * cases];
    for (int s = 0; s < cases; s++) {
      double latentSd = Math.sqrt(law.latentVariances()[s]);
      double noiseSd = Math.sqrt(law.noiseVariances()[s]);
      for (int at = s * repeats; at < (s + 1) * repeats; at++) {
        double mean = law.means()[s] + (latentSd > 0 ? latentSd * rng.normal() : 0);
        simulated[at] =
            pool == null
                ? law.likelihoods().get(s).sample(mean, law.noiseVariances()[s], rng)
                : mean + noiseSd * pool[(start + at) % POOL];
      }
    }
    return simulated;
  }
}
