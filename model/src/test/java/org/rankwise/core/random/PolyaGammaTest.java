package org.rankwise.core.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Laplace transform of PG(b, c) is (cosh(c / 2) / cosh(sqrt(c^2 / 4 + t / 2)))^b. */
class PolyaGammaTest {
  private static final int DRAWS = 40_000;

  /** Returns the largest standardised error, over the mean and the transform at three arguments. */
  private static double score(double b, double c, DoubleSupplier sampler) {
    double[] draws = DoubleStream.generate(sampler).limit(DRAWS).toArray();
    double mean = c == 0 ? b / 4 : b * Math.tanh(c / 2) / (2 * c);
    double largest = error(draws, mean);
    for (double t : new double[] {0.3 / mean, 1 / mean, 4 / mean}) {
      double due = Math.pow(Math.cosh(c / 2) / Math.cosh(Math.sqrt(c * c / 4 + t / 2)), b);
      largest =
          Math.max(largest, error(Arrays.stream(draws).map(x -> Math.exp(-t * x)).toArray(), due));
    }
    return largest;
  }

  private static double error(double[] values, double due) {
    return Math.abs(StatUtils.mean(values) - due)
        / Math.sqrt(StatUtils.variance(values) / values.length);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0",
    "1, 1",
    "1, -6",
    "1, 80",
    "0.05, 0",
    "0.4, 2",
    "1.44, 0",
    "2.7, 0.5",
    "12, 3",
    "300.5, 7"
  })
  void drawsHaveTheTransform(double b, double c) {
    Rng rng = Rng.stream(1);
    // Forty comparisons at four standard errors raise a false alarm once in 400 seeds.
    assertThat(score(b, c, () -> PolyaGamma.draw(b, c, rng))).isLessThan(4);
    assertThat(score(b, c, () -> PolyaGamma.draw(1.2 * b, c, rng)))
        .as("planted bug")
        .isGreaterThan(4);
  }
}
