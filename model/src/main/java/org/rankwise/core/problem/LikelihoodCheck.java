package org.rankwise.core.problem;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rankwise.core.family.Family;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.LogisticLikelihood;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;

/**
 * Tests what a likelihood of the user's own declares against its log density, at some of its
 * observations, before an engine relies on it.
 */
final class LikelihoodCheck {
  /** Further out, the user's arithmetic may have lost its digits or been clamped. */
  private static final double LEAST_LOG_DENSITY = -15;

  /** The distance between two means whose log densities are compared, so that constants cancel. */
  private static final double SHIFT = 0.31;

  private final Likelihood declared;

  /** The same, given central values of any parameters, as the engines will see it. */
  private final Likelihood likelihood;

  private final EngineFamily engines;
  private final boolean learnsVariance;
  private final boolean rescaled;

  private record Probe(double observed, double mean, double variance) {}

  private LikelihoodCheck(
      Likelihood declared, Likelihood likelihood, Model model, EngineFamily engines) {
    this.declared = declared;
    this.likelihood = likelihood;
    this.engines = engines;
    learnsVariance = likelihood.noise().knownVariance().isEmpty();
    rescaled =
        learnsVariance || (model.scaling() != Scaling.NONE && model.scaling() != Scaling.CENTER);
  }

  /** Returns what is wrong with the likelihood, and the remedy, if the engines would be misled. */
  static Optional<String> fault(Likelihood likelihood, Model model, EngineFamily engines) {
    if (likelihood instanceof Family.Member) {
      return Optional.empty();
    }
    Likelihood bound = likelihood;
    if (likelihood instanceof ParametricLikelihood parametric) {
      Optional<String> fault = ParameterCheck.givenFault(parametric);
      if (fault.isPresent()) {
        return fault;
      }
      bound = parametric.given(ParameterCheck.valuesAt(parametric.parameters(), 0));
    }
    LikelihoodCheck check = new LikelihoodCheck(likelihood, bound, model, engines);
    List<Probe> probes = check.probes(model);
    return Stream.<Function<Probe, Optional<String>>>of(
            check::formFault,
            check::linkFault,
            check::slopeFault,
            check::parameterFault,
            check::augmentFault)
        .flatMap(
            test ->
                probes.stream()
                    .flatMap(
                        probe ->
                            PriorCheck.attempt(() -> test.apply(probe))
                                .flatMap(fault -> fault)
                                .stream()))
        .findFirst();
  }

  /** Censoring and inflation show at the extremes, so those are among the observations tried. */
  private List<Probe> probes(Model model) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    model
        .responses()
        .forEach(
            (i, j, value) -> {
              if (model.likelihood().ofColumn(j).equals(declared)) {
                range.accept(value);
              }
            });
    double variance = likelihood.noise().knownVariance().orElse(1.7);
    List<Probe> probes = new ArrayList<>();
    for (double observed :
        range.getCount() == 0 ? new double[0] : new double[] {range.getMin(), range.getMax()}) {
      double centre =
          likelihood instanceof LinkLikelihood ? Math.log1p(Math.abs(observed)) : observed;
      for (double residual : new double[] {-2.3, -0.59, 0.43, 1.9}) {
        Probe probe = new Probe(observed, centre - residual * unit(variance), variance);
        if (PriorCheck.attempt(() -> at(probe, 0) > LEAST_LOG_DENSITY).orElse(false)) {
          probes.add(probe);
        }
      }
    }
    return probes;
  }

  private double unit(double variance) {
    return likelihood instanceof LinkLikelihood ? 1 : Math.sqrt(variance);
  }

  private double at(Probe probe, double shift) {
    return likelihood.logDensity(
        probe.observed, probe.mean + shift * unit(probe.variance), probe.variance);
  }

  private double rise(Probe probe) {
    return at(probe, SHIFT) - at(probe, 0);
  }

  private Optional<String> formFault(Probe probe) {
    double z = (probe.observed - probe.mean) / Math.sqrt(probe.variance);
    double variance = rescaled ? 0.4 * probe.variance : probe.variance;
    Probe moved = new Probe(0.27, 0.27 - z * Math.sqrt(variance), variance);
    if (likelihood.isLocationScale() && FiniteDifference.differ(rise(probe), rise(moved))) {
      return Optional.of(
          "isLocationScale() is true, but logDensity does not depend on (observed - mean) / sqrt(variance) alone. Let it return false.");
    }
    double rise = rise(probe);
    return likelihood instanceof GaussianMixtureLikelihood mixture
            && mixture.isGaussian()
            && rise != 0
            && FiniteDifference.differ(rise, SHIFT * (z - SHIFT / 2))
        ? Optional.of(
            "isGaussian() is true, but logDensity is not that of N(mean, variance). Let it return false.")
        : Optional.empty();
  }

  private Optional<String> linkFault(Probe probe) {
    if (!(likelihood instanceof LinkLikelihood link)) {
      return Optional.empty();
    }
    double[] here = new double[3];
    double[] there = new double[3];
    link.expand(probe.observed, probe.mean, probe.variance, here);
    link.expand(probe.observed, probe.mean + SHIFT, probe.variance, there);
    if (FiniteDifference.differ(there[0] - here[0], rise(probe))) {
      return Optional.of(
          "expand and logDensity give different log densities. Correct one of them.");
    }
    if (engines == EngineFamily.GIBBS && here[2] < -1e-9) {
      return Optional.of(
          "expand must write minus the second derivative of a concave log density, but that number is negative. Correct its sign, or use nuts.");
    }
    if (engines == EngineFamily.GIBBS && link instanceof LogisticLikelihood logistic) {
      double s = probe.mean + logistic.shift(probe.variance);
      double softplusRise = Math.log1p(Math.exp(s + SHIFT)) - Math.log1p(Math.exp(s));
      if (FiniteDifference.differ(
          probe.observed * SHIFT - logistic.exponent(probe.observed, probe.variance) * softplusRise,
          rise(probe))) {
        return Optional.of(
            "logDensity is not y s - b log(1 + exp s) for its exponent and shift. Correct them, or implement only LinkLikelihood.");
      }
    }
    return Optional.empty();
  }

  private Optional<String> parameterFault(Probe probe) {
    if (!(declared instanceof ParametricLikelihood parametric
        && likelihood instanceof ParametricLikelihood.Slopes exact)) {
      return Optional.empty();
    }
    double[] values = ParameterCheck.valuesAt(parametric.parameters(), 0);
    double[] slopes = new double[values.length];
    if (FiniteDifference.differ(
        exact.logDensity(probe.observed, probe.mean, probe.variance, slopes), at(probe, 0))) {
      return Optional.of(
          "its two logDensity methods return different values. Correct one of them.");
    }
    for (int k = 0; k < values.length; k++) {
      int place = k;
      DoubleUnaryOperator along =
          step -> {
            double[] moved = values.clone();
            moved[place] += step;
            return parametric.given(moved).logDensity(probe.observed, probe.mean, probe.variance);
          };
      if (FiniteDifference.contradicts(along, slopes[k])) {
        return Optional.of(
            "slopes["
                + k
                + "] is not the derivative of logDensity by that value. Correct one of them.");
      }
    }
    return Optional.empty();
  }

  private Optional<String> augmentFault(Probe probe) {
    // The augmentations of mixtures and of the binomial form have checks of their own.
    return engines == EngineFamily.GIBBS
            && likelihood instanceof AugmentedLikelihood augmented
            && !(likelihood instanceof GaussianMixtureLikelihood
                || likelihood instanceof LogisticLikelihood)
        ? LatentDrawCheck.augmentFault(
            augmented, probe.observed, probe.mean, probe.variance, unit(probe.variance))
        : Optional.empty();
  }

  private Optional<String> slopeFault(Probe given) {
    if (engines == EngineFamily.GIBBS || !(likelihood instanceof SmoothLikelihood smooth)) {
      return Optional.empty();
    }
    // Far from zero, a small step in the mean is lost to rounding.
    Probe probe =
        likelihood.isLocationScale()
            ? new Probe(0, given.mean - given.observed, given.variance)
            : given;
    double slope = smooth.meanSlope(probe.observed, probe.mean, probe.variance);
    if (Math.abs(probe.mean) < 1e6 * unit(probe.variance)
        && FiniteDifference.contradicts(step -> at(probe, step), slope * unit(probe.variance))) {
      return Optional.of("meanSlope is not the derivative of logDensity. Correct one of them.");
    }
    return learnsVariance
            && engines == EngineFamily.GRADIENT
            && FiniteDifference.contradicts(
                step ->
                    smooth.logDensity(probe.observed, probe.mean, probe.variance * Math.exp(step)),
                smooth.logVarianceSlope(probe.observed, probe.mean, probe.variance))
        ? Optional.of(
            "logVarianceSlope is not the derivative of logDensity. Correct it, or see that logDensity has every term that depends on the variance.")
        : Optional.empty();
  }
}
