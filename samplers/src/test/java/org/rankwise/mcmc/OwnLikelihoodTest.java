package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;

class OwnLikelihoodTest {
  private static final Model SIZES =
      Model.of(Table.of(new double[][] {{0.4}, {1.7}, {2.2}, {0.9}, {3.1}}))
          .plus(Terms.intercept());

  /** log y is N(mean, variance), which is no location-scale family in y. */
  private static class LogNormal implements SmoothLikelihood {
    @Override
    public Noise noise() {
      return Noise.shared();
    }

    @Override
    public double logDensity(double observed, double mean, double variance) {
      return -0.5 * (Math.pow(Math.log(observed) - mean, 2) / variance + Math.log(variance));
    }

    @Override
    public double meanSlope(double observed, double mean, double variance) {
      return (Math.log(observed) - mean) / variance;
    }

    @Override
    public double sample(double mean, double variance, UniformRandomProvider random) {
      return Math.exp(mean + Math.sqrt(variance) * Rng.normal(random));
    }
  }

  /** Has a Student density, and draws whatever weights it is handed. */
  private record Weighted(DoubleUnaryOperator weight, boolean allowsPowers)
      implements GaussianMixtureLikelihood {
    @Override
    public Noise noise() {
      return Noise.shared();
    }

    @Override
    public double logDensity(double observed, double mean, double variance) {
      return Likelihoods.studentT(3, noise()).logDensity(observed, mean, variance);
    }

    @Override
    public double sample(double mean, double variance, UniformRandomProvider random) {
      return mean;
    }

    @Override
    public double drawWeight(double standardResidual, UniformRandomProvider random) {
      return weight.applyAsDouble(standardResidual);
    }
  }

  private static Mcmc brief(Mcmc sampler) {
    return sampler.threads(1).chains(1).warmup(20).draws(30);
  }

  @Test
  void defaultVarianceSlopeHoldsOutsideLocationScaleFamilies() {
    assertThat(new LogNormal().logVarianceSlope(5, 0.3, 0.7))
        .isCloseTo(0.5 * (Math.pow(Math.log(5) - 0.3, 2) / 0.7 - 1), within(1e-8));
    assertThat(brief(Mcmc.nuts()).fit(SIZES.likelihood(new LogNormal())).method())
        .isEqualTo("nuts");
  }

  @Test
  void falseClaimsAreRefused() {
    Map<String, Likelihood> faults =
        Map.of(
            "isLocationScale()",
                new LogNormal() {
                  @Override
                  public boolean isLocationScale() {
                    return true;
                  }
                },
            "meanSlope",
                new LogNormal() {
                  @Override
                  public double meanSlope(double observed, double mean, double variance) {
                    return Math.log(observed) - mean;
                  }
                },
            "logVarianceSlope",
                new LogNormal() {
                  @Override
                  public double logVarianceSlope(double observed, double mean, double variance) {
                    return -0.5;
                  }
                });
    faults.forEach(
        (method, own) ->
            assertThatThrownBy(() -> Mcmc.nuts().fit(SIZES.likelihood(own)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(method));
  }

  @Test
  void weightsAreComparedWithTheDensity() {
    assertThat(brief(Mcmc.gibbs()).fit(SIZES.likelihood(new Weighted(z -> 1, false))).warnings())
        .anyMatch(warning -> warning.contains("drawWeight"));
    Model meanWeights = SIZES.likelihood(new Weighted(z -> 4 / (3 + z * z), true));
    assertThat(brief(Mcmc.gibbs()).fit(meanWeights).warnings())
        .noneMatch(warning -> warning.contains("drawWeight"));
    assertThatThrownBy(() -> Mcmc.gibbs().fit(meanWeights.weights(SIZES.responses())))
        .hasMessageContaining("cell weights");
  }

  @Test
  void nanWeightStopsGibbsAndNamesThePlace() {
    AtomicInteger calls = new AtomicInteger();
    Model model =
        SIZES.likelihood(
            new Weighted(z -> calls.incrementAndGet() > 5 * 22 ? Double.NaN : 1, false));
    assertThatThrownBy(() -> brief(Mcmc.gibbs()).fit(model))
        .isInstanceOf(ArithmeticException.class)
        .hasMessageContainingAll(
            "sampling iteration 3", "block that draws the latent weights", "drawWeight");
  }

  @Test
  void nanDensityStopsEachGradientSamplerAndNamesThePlace() {
    for (Mcmc sampler : List.of(Mcmc.nuts(), Mcmc.mala(), Mcmc.lmc())) {
      AtomicInteger iterations = new AtomicInteger();
      Likelihood failing =
          new LogNormal() {
            @Override
            public double logDensity(double observed, double mean, double variance) {
              return iterations.get() >= 26
                  ? Double.NaN
                  : super.logDensity(observed, mean, variance);
            }
          };
      assertThatThrownBy(
              () ->
                  brief(sampler)
                      .progress((stage, done, total) -> iterations.incrementAndGet())
                      .fit(SIZES.likelihood(failing)))
          .isInstanceOf(ArithmeticException.class)
          .hasMessageContainingAll("sampling iteration 7", "the likelihood");
    }
  }
}
