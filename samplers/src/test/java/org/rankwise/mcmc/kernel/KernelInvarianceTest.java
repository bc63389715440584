package org.rankwise.mcmc.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.density.LogDensity;

/** Exact draws from a skewed target must keep their distribution after a few steps of a kernel. */
class KernelInvarianceTest {
  private static final int REPLICATES = 20_000;

  /** A dozen comparisons at four standard errors raise a false alarm once in 1300 seeds. */
  private static final double ALARM = 4;

  /** x = log Gamma(2, 1) and y ~ N(x, 1), with the density raised to a power. */
  private record Skewed(double power) implements LogDensity {
    @Override
    public int dimension() {
      return 2;
    }

    @Override
    public double evaluate(double[] at, double[] gradient) {
      gradient[0] = power * (2 - Math.exp(at[0]) + at[1] - at[0]);
      gradient[1] = power * (at[0] - at[1]);
      return power * (2 * at[0] - Math.exp(at[0]) - 0.5 * Math.pow(at[1] - at[0], 2));
    }
  }

  private static final Kernel SLICE =
      (dynamics, point, step, rng) -> {
        double[] at = point.position;
        at[0] =
            Slice.step(x -> dynamics.pointAt(new double[] {x, at[1]}).logDensity, at[0], step, rng);
        return new Transition(1, step, 0, 0, false, false, 0);
      };

  static Stream<Kernel> exactKernels() {
    return Stream.of(new Nuts(2, 6), Hamiltonian.adjusted(2, 1), Hamiltonian.adjusted(2, 4), SLICE);
  }

  @ParameterizedTest
  @MethodSource("exactKernels")
  void keepsTheTargetAndAMiscodedDensityDoesNot(Kernel kernel) {
    assertThat(largestScore(kernel, 1, 0.7)).isLessThan(ALARM);
    assertThat(largestScore(kernel, 0.85, 0.7)).isGreaterThan(ALARM);
  }

  @Test
  void lmcIsBiasedByItsStepAlone() {
    assertThat(largestScore(Hamiltonian.unadjusted(2), 1, 0.1)).isLessThan(ALARM);
    assertThat(largestScore(Hamiltonian.unadjusted(2), 1, 0.6)).isGreaterThan(ALARM);
  }

  @Test
  void nutsReportsDivergenceAndTruncation() {
    Dynamics dynamics = new Dynamics(new Skewed(1));
    Point point = dynamics.pointAt(new double[] {0.5, 0});
    Transition wild = new Nuts(2, 6).step(dynamics, point, 500, Rng.stream(1));
    assertThat(wild.divergent()).isTrue();
    assertThat(point.position).containsExactly(0.5, 0);
    Transition timid = new Nuts(2, 6).step(dynamics, point, 1e-4, Rng.stream(1));
    assertThat(timid.truncated()).isTrue();
    assertThat(timid.leapfrogs()).isEqualTo(63);
  }

  private static double largestScore(Kernel kernel, double power, double step) {
    Rng rng = Rng.stream(1);
    Dynamics dynamics = new Dynamics(new Skewed(power));
    DMatrixRMaj lower = new DMatrixRMaj(new double[][] {{0.8, 0}, {0.5, 1.1}});
    dynamics.setWhitening(new Whitening.Full(lower, Matrices.transpose(lower)), new Point(2));
    List<SummaryStatistics> errors = Stream.generate(SummaryStatistics::new).limit(3).toList();
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
      double x = Math.log(Rng.gamma(rng, 2, 1));
      Point point = dynamics.pointAt(new double[] {x, x + rng.normal()});
      for (int move = 0; move < 4; move++) {
        kernel.step(dynamics, point, step, rng);
      }
      double gamma = Math.exp(point.position[0]);
      errors.get(0).addValue(gamma - 2);
      errors.get(1).addValue(Math.pow(gamma - 2, 2) - 2);
      errors.get(2).addValue(Math.pow(point.position[1] - point.position[0], 2) - 1);
    }
    return errors.stream()
        .mapToDouble(
            error -> Math.abs(error.getMean()) / Math.sqrt(error.getVariance() / REPLICATES))
        .max()
        .orElseThrow();
  }
}
