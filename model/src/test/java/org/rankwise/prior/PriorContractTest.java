package org.rankwise.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.draws.Summaries;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Summary;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

/** What every built-in prior must satisfy. */
class PriorContractTest {
  static Stream<Arguments> cases() {
    return Stream.of(Priors.normal(), Priors.spectralStudent())
        .flatMap(
            prior ->
                Stream.of(
                    Arguments.of(prior, 3, 5),
                    Arguments.of(prior, 5, 3),
                    Arguments.of(prior, 1, 1)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void gradientMatchesFiniteDifferencesAndTheMeanPrecision(Prior prior, int rows, int columns) {
    Rng rng = Rng.stream(1);
    SmoothPrior smooth = (SmoothPrior) prior;
    DMatrixRMaj matrix = rng.normals(rows, columns);
    DMatrixRMaj gradient = matrix.createLike();
    double value = smooth.logDensity(matrix, gradient);
    for (int k = 0; k < matrix.data.length; k++) {
      DMatrixRMaj moved = matrix.copy();
      moved.data[k] += 1e-7;
      assertThat(gradient.data[k])
          .isCloseTo((smooth.logDensity(moved, matrix.createLike()) - value) / 1e-7, within(1e-5));
    }
    // Fisher's identity: the gradient of a Gaussian mixture is -M E[W | M].
    double[] draws =
        DoubleStream.generate(
                () ->
                    -Dense.times(matrix, ((GaussianMixturePrior) prior).drawPrecision(matrix, rng))
                        .get(0, 0))
            .limit(20_000)
            .toArray();
    Summary summary = Summaries.of(draws, 0.5);
    assertThat(summary.estimate())
        .isCloseTo(gradient.get(0, 0), within(1e-9 + 4 * summary.sd() / Math.sqrt(draws.length)));
  }

  @Test
  void spectralDensityIsAProductOverSingularValues() {
    DMatrixRMaj matrix = Rng.stream(2).normals(4, 6);
    double expected =
        Arrays.stream(Dense.svd(matrix).values()).map(s -> -6 * Math.log(1 + s * s)).sum();
    assertThat(((SmoothPrior) Priors.spectralStudent()).logDensity(matrix, matrix.createLike()))
        .isCloseTo(expected, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-400, -2, 0.3, 400})
  void halfCauchyHasItsDensityAndSlope(double u) {
    ScaleLaw law = ScaleLaw.halfCauchy();
    assertThat(law.logDensity(u) - law.logDensity(0))
        .isCloseTo(-Math.log(Math.cosh(u)), within(1e-10));
    assertThat(law.slope(u)).isCloseTo(-Math.tanh(u), within(1e-12));
  }

  @Test
  void theoreticalPresetHasTheTheoremsConstants() {
    Table ones = Table.of(new double[][] {{1}, {1}});
    // C1 = 16 and C2 = 64, so the rate is 1 / 128 and tau^2 = 16 x 2 / (2 x 2).
    Model model = Models.theoreticalQuasiBayes(ones, ones, 1, 1, 1);
    assertThat(model.likelihood().noise().knownVariance()).hasValue(64);
    assertThat(model.terms().get(0).prior().orElseThrow().scale().value())
        .isCloseTo(Math.sqrt(8), within(1e-12));
  }
}
