package org.rankwise.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;

/** What every built-in likelihood must satisfy. */
class LikelihoodContractTest {
  static Stream<Likelihood> likelihoods() {
    return Stream.of(
        Likelihoods.gaussian(),
        Likelihoods.studentT(),
        Likelihoods.studentT(9, Noise.shared()),
        Likelihoods.quasi(0.5, 0.2),
        Likelihoods.quasi(0.5, 3));
  }

  private static double probability(Likelihood likelihood, double from, double to) {
    int steps = 100_000;
    double width = (to - from) / steps;
    return IntStream.range(0, steps)
        .mapToDouble(k -> width * Math.exp(likelihood.logDensity(from + (k + 0.5) * width, 0.7, 2)))
        .sum();
  }

  @ParameterizedTest
  @MethodSource("likelihoods")
  void densityIsNormalisedAndSamplesFollowIt(Likelihood likelihood) {
    assertThat(probability(likelihood, -300, 300)).isCloseTo(1, within(1e-6));
    Rng rng = Rng.stream(1);
    double share =
        DoubleStream.generate(() -> likelihood.sample(0.7, 2, rng))
                .limit(40_000)
                .filter(y -> y > 0 && y < 3)
                .count()
            / 40_000.0;
    // Four binomial standard errors.
    assertThat(share).isCloseTo(probability(likelihood, 0, 3), within(0.01));
  }

  @ParameterizedTest
  @MethodSource("likelihoods")
  void slopesMatchFiniteDifferences(Likelihood likelihood) {
    SmoothLikelihood smooth = (SmoothLikelihood) likelihood;
    double h = 1e-6;
    assertThat(smooth.meanSlope(2, 0.7, 1.5))
        .isCloseTo(
            (smooth.logDensity(2, 0.7 + h, 1.5) - smooth.logDensity(2, 0.7 - h, 1.5)) / (2 * h),
            within(1e-7));
    if (likelihood.noise().knownVariance().isEmpty()) {
      assertThat(smooth.logVarianceSlope(2, 0.7, 1))
          .isCloseTo(
              (smooth.logDensity(2, 0.7, Math.exp(h)) - smooth.logDensity(2, 0.7, Math.exp(-h)))
                  / (2 * h),
              within(1e-7));
    }
  }

  @Test
  void temperingSetsTheVarianceAndBadArgumentsAreRefused() {
    assertThat(Likelihoods.quasi(0.125).noise().knownVariance()).hasValue(4);
    assertThatThrownBy(() -> Likelihoods.quasi(Double.NaN)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Noise.known(0)).hasMessageContaining("positive");
  }
}
