package org.rankwise.core.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.core.family.Family;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.AugmentedLikelihood;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.GaussianMixturePrior;

/**
 * Compares the latent draws of users' own mixtures with their log densities. For a normal scale
 * mixture, Fisher's identity gives E(w | z) = -(log p)'(z) / z at the standardised residual z.
 */
public final class LatentDrawCheck {
  private static final int DRAWS = 300;
  private static final double STANDARD_ERRORS = 7;

  private LatentDrawCheck() {}

  /** Warns of each part whose draws, which Gibbs follows, are not those of its log density. */
  public static List<String> warnings(Model model) {
    List<String> warnings = new ArrayList<>();
    String consequence =
        " and logDensity describe different distributions, and Gibbs followed the draws. Correct one of them.";
    for (Likelihood own : Links.members(model.likelihood())) {
      if (own instanceof GaussianMixtureLikelihood mixture && contradicts(mixture, 1)) {
        warnings.add("In the likelihood (" + own + "), drawWeight" + consequence);
      }
    }
    for (Term term : model.terms()) {
      if (term.prior().orElse(null) instanceof GaussianMixturePrior mixture
          && MixtureForms.of(term, mixture, model.responses()).contradictsDensity()) {
        warnings.add("In the prior of term '" + term.name() + "', drawPrecision" + consequence);
      }
    }
    return warnings;
  }

  /** Tells whether the weights are clearly not those of the density raised to this power. */
  static boolean contradicts(GaussianMixtureLikelihood mixture, double power) {
    return !(mixture instanceof Family.Member)
        && !mixture.isGaussian()
        && DoubleStream.of(-2.9, 0.47, 2.9)
            .anyMatch(
                z -> PriorCheck.attempt(() -> contradictsAt(mixture, power, z)).orElse(false));
  }

  /**
   * Tests an augmentation at one cell, where E(w (z - mean)) / variance must be the slope of the
   * log density by the mean, whose natural step is {@code unit}.
   */
  static Optional<String> augmentFault(
      AugmentedLikelihood own, double observed, double mean, double variance, double unit) {
    Rng rng = Rng.stream(0);
    double[] latent = new double[2];
    double[] scores = new double[DRAWS];
    for (int n = 0; n < DRAWS; n++) {
      own.augment(observed, mean, variance, 1, rng, latent);
      if (own.hasFixedWeights() && latent[1] != 1) {
        return Optional.of(
            "hasFixedWeights() is true, but augment wrote the weight "
                + latent[1]
                + " at the power 1. Correct one of them.");
      }
      scores[n] = latent[1] * (latent[0] - mean) * unit / variance;
    }
    double expected =
        FiniteDifference.slope(step -> own.logDensity(observed, mean + step * unit, variance));
    double error = Math.sqrt(StatUtils.variance(scores) / DRAWS);
    return Math.abs(StatUtils.mean(scores) - expected)
            > STANDARD_ERRORS * error + 0.05 * (1 + Math.abs(expected))
        ? Optional.of(
            "augment and logDensity describe different distributions. Correct one of them; augment writes the value first and then the weight.")
        : Optional.empty();
  }

  private static boolean contradictsAt(GaussianMixtureLikelihood mixture, double power, double z) {
    double variance = mixture.noise().knownVariance().orElse(1);
    double expected =
        -power
            * FiniteDifference.slope(
                step -> mixture.logDensity((z + step) * Math.sqrt(variance), 0, variance))
            / z;
    Rng rng = Rng.stream(0);
    double[] weights =
        DoubleStream.generate(
                () -> power == 1 ? mixture.drawWeight(z, rng) : mixture.drawWeight(z, power, rng))
            .limit(DRAWS)
            .toArray();
    double error = Math.sqrt(StatUtils.variance(weights) / DRAWS);
    // The second term allows for a rare component that the draws happened to miss.
    return Math.abs(StatUtils.mean(weights) - expected) > STANDARD_ERRORS * error + 0.05 * expected;
  }
}
