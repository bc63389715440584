package org.rankwise.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.AbstractIntegerDistribution;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.model.Model;

/** What every likelihood of whole numbers must satisfy. */
class CountContractTest {
  private static final double MEAN = 0.7;

  static Stream<Arguments> laws() {
    double p = 1 / (1 + Math.exp(-MEAN));
    double rate = Math.exp(MEAN);
    return Stream.of(
        Arguments.of(Likelihoods.bernoulli(), 1, new BinomialDistribution(1, p)),
        Arguments.of(Likelihoods.binomial(9), 1, new BinomialDistribution(9, p)),
        Arguments.of(Likelihoods.binomial(1500), 1, new BinomialDistribution(1500, p)),
        Arguments.of(Likelihoods.poisson(), 1, new PoissonDistribution(rate)),
        Arguments.of(Likelihoods.negativeBinomial(), 1, new PascalDistribution(1, 1 / (1 + rate))),
        Arguments.of(
            Likelihoods.negativeBinomial(), 0.025, new PascalDistribution(40, 40 / (40 + rate))));
  }

  @ParameterizedTest
  @MethodSource("laws")
  void densityAndSamplesFollowTheReference(
      LinkLikelihood likelihood, double v, AbstractIntegerDistribution law) {
    for (int y = 0; y <= Math.min(1100, law.getSupportUpperBound()); y += 1 + y / 16) {
      assertThat(likelihood.logDensity(y, MEAN, v)).isCloseTo(law.logProbability(y), within(1e-9));
    }
    assertThat(likelihood.expectation(MEAN)).isCloseTo(law.getNumericalMean(), within(1e-9));
    assertThat(likelihood.link(law.getNumericalMean())).isCloseTo(MEAN, within(1e-12));
    Rng rng = Rng.stream(1);
    double[] draws =
        DoubleStream.generate(() -> likelihood.sample(MEAN, v, rng)).limit(40_000).toArray();
    assertThat(Arrays.stream(draws).allMatch(likelihood::supports)).isTrue();
    for (double level : new double[] {0.1, 0.5, 0.9}) {
      int quantile = law.inverseCumulativeProbability(level);
      // Four binomial standard errors.
      assertThat(Arrays.stream(draws).filter(y -> y <= quantile).count() / 40_000.0)
          .isCloseTo(law.cumulativeProbability(quantile), within(0.01));
    }
  }

  @ParameterizedTest
  @MethodSource("laws")
  void expansionsMatchFiniteDifferences(LinkLikelihood likelihood, double v) {
    double h = 1e-5;
    double[] here = new double[3];
    double[] there = new double[3];
    for (double y : DoubleStream.of(0, 1, 7, 13, 250).filter(likelihood::supports).toArray()) {
      for (double mean : new double[] {-3, 0.4, 4}) {
        likelihood.expand(y, mean, v, here);
        likelihood.expand(y, mean - 2, v, there);
        double rise = likelihood.logDensity(y, mean, v) - likelihood.logDensity(y, mean - 2, v);
        assertThat(here[0] - there[0]).isCloseTo(rise, within(1e-9));
        assertThat(here[1])
            .isCloseTo(
                (likelihood.logDensity(y, mean + h, v) - likelihood.logDensity(y, mean - h, v))
                    / (2 * h),
                within(1e-6));
        assertThat(here[2])
            .isCloseTo(
                (likelihood.meanSlope(y, mean - h, v) - likelihood.meanSlope(y, mean + h, v))
                    / (2 * h),
                within(1e-6))
            .isBetween(0.0, likelihood.curvatureBound(v));
        if (likelihood.noise().knownVariance().isEmpty()) {
          assertThat(likelihood.logVarianceSlope(y, mean, v))
              .isCloseTo(
                  (likelihood.logDensity(y, mean, v * Math.exp(h))
                          - likelihood.logDensity(y, mean, v * Math.exp(-h)))
                      / (2 * h),
                  within(1e-6));
        }
        if (likelihood instanceof LogisticLikelihood logistic) {
          double odds = Math.exp(mean + logistic.shift(v));
          assertThat(
                  2 * y
                      - logistic.exponent(y, v) * Math.log((1 + odds) / (1 + odds * Math.exp(-2))))
              .isCloseTo(rise, within(1e-9));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("laws")
  void impossibleResponsesAreLocated(Likelihood likelihood) {
    for (double value : new double[] {-1, 0.5}) {
      Model model = Model.of(Table.of(new double[][] {{0.5, 1}, {2, value}}));
      assertThatThrownBy(
              () ->
                  model.likelihood(
                      Likelihoods.byColumn(List.of(Likelihoods.gaussian(), likelihood))))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("row '2', column '2'")
          .hasMessageContaining(likelihood.toString());
    }
  }

  @Test
  void aVanishingDispersionGivesThePoissonLaw() {
    for (int y : new int[] {0, 5, 4000}) {
      assertThat(Likelihoods.negativeBinomial().logDensity(y, 3, 1e-15))
          .isCloseTo(Likelihoods.poisson().logDensity(y, 3, 1), within(1e-7));
    }
  }

  @Test
  void columnsMustBeCounted() {
    Likelihood two = Likelihoods.byColumn(List.of(Likelihoods.poisson(), Likelihoods.bernoulli()));
    assertThatThrownBy(() -> Model.of(Table.of(new double[1][3])).likelihood(two))
        .hasMessageContaining("2 likelihoods for 3 columns");
    assertThat(Likelihoods.byColumn(List.of(Likelihoods.gaussian(), Likelihoods.gaussian())))
        .isEqualTo(Likelihoods.gaussian());
  }
}
