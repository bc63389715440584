package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.rankwise.density.GradientCheck;
import org.rankwise.density.LogDensity;

class OwnDensityTest {
  private static final Mcmc NUTS = Mcmc.nuts().threads(1).chains(2).warmup(200).draws(2000);

  private record Target(int dimension, ToDoubleBiFunction<double[], double[]> function)
      implements LogDensity {
    @Override
    public double evaluate(double[] position, double[] gradient) {
      return function.applyAsDouble(position, gradient);
    }
  }

  /** Gamma(3, 1) in each coordinate, with NaN below zero and a gradient that is added to. */
  private static LogDensity gamma(int dimension) {
    return new Target(
        dimension,
        (x, gradient) -> {
          double sum = 0;
          for (int k = 0; k < x.length; k++) {
            gradient[k] += 2 / x[k] - 1;
            sum += 2 * Math.log(x[k]) - x[k];
          }
          return sum;
        });
  }

  private static void assertGamma(Samples samples, int quantity) {
    assertThat(samples.minEssBulk()).isGreaterThan(300);
    assertThat(samples.diagnostics(quantity).mean())
        .isCloseTo(3, within(4 * Math.sqrt(3 / samples.minEssBulk())));
  }

  @Test
  void declaringPositiveAgainChangesNothing() {
    Samples samples = NUTS.sample(gamma(2).positive(1).positive(0, 1, 1).positive(0));
    assertGamma(samples, 0);
    assertGamma(samples, 1);
    assertThat(samples.draws(1)).isDeepEqualTo(NUTS.sample(gamma(2).positive(1, 0)).draws(1));
  }

  @Test
  void nanInAProposalIsARejection() {
    Samples samples = NUTS.sample(gamma(1));
    assertGamma(samples, 0);
    assertThat(samples.warnings()).anyMatch(warning -> warning.contains("NaN"));
  }

  @Test
  void checkFailsAGradientThatIsAddedToOrUnwritten() {
    assertThat(GradientCheck.at(gamma(2), new double[] {1, 4}).passed()).isFalse();
    GradientCheck partial =
        GradientCheck.at(
            new Target(
                2,
                (x, gradient) -> {
                  gradient[0] = -1;
                  return -x[0] - x[1] * x[1];
                }),
            new double[] {1, 0});
    assertThat(partial.passed()).isFalse();
    assertThat(partial.coordinate()).isEqualTo(1);
  }

  @Test
  void unwrittenGradientIsNamedAndLmcRefusesIt() {
    LogDensity unwritten = new Target(1, (x, gradient) -> -x[0] * x[0]);
    assertThat(Mcmc.mala().warmup(10).draws(10).sample(unwritten).warnings())
        .anyMatch(warning -> warning.contains("GradientCheck"));
    assertThatThrownBy(() -> Mcmc.lmc().sample(unwritten)).hasMessageContaining("GradientCheck");
  }

  @Test
  void stuckChainIsNotToldToRunLonger() {
    assertThat(Mcmc.mala().stepSize(1e4).warmup(0).draws(50).sample(gamma(3)).warnings())
        .anyMatch(warning -> warning.contains("never moved"))
        .noneMatch(warning -> warning.contains("Run more draws"));
  }
}
