package org.rankwise.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankwise.core.linalg.Matrices;

class SparsityTest {
  @ParameterizedTest
  @EnumSource(Sparsity.class)
  void noPointOfAFineGridBeatsTheProximalStep(Sparsity rule) {
    for (double step : new double[] {0.3, 1, 2.7, 6}) {
      for (double length = 0.05; length < 14; length += 0.2) {
        double target = length;
        DoubleUnaryOperator cost = t -> rule.penalty(t, 2) + Math.pow(t - target, 2) / (2 * step);
        double least =
            IntStream.range(0, 1500).mapToDouble(k -> k / 100.0).map(cost).min().orElseThrow();
        assertThat(cost.applyAsDouble(rule.shrink(length, 2, step))).isLessThan(least + 1e-12);
        assertThat(rule.slope(length, 2))
            .isCloseTo(
                (rule.penalty(length + 1e-7, 2) - rule.penalty(length, 2)) / 1e-7, within(1e-5));
      }
    }
  }

  @Test
  void profilingOutTheShiftLeavesHubersLossOrTheTruncatedSquare() {
    DMatrixRMaj residuals = new DMatrixRMaj(new double[][] {{3, -4}, {0.6, 0.8}, {0, 0}});
    assertThat(profiled(Sparsity.SOFT.onRows(2), residuals))
        .isCloseTo(2 * 5 - 2 + 0.5, within(1e-12));
    assertThat(profiled(Sparsity.HARD.onRows(2), residuals)).isCloseTo(2 + 0.5, within(1e-12));
    assertThat(profiled(Sparsity.SOFT.onCells(2), residuals)).isCloseTo(4 + 6 + 0.5, within(1e-12));
    assertThat(profiled(Sparsity.HARD.onCells(2), residuals)).isCloseTo(2 + 2 + 0.5, within(1e-12));
  }

  private static double profiled(Prior prior, DMatrixRMaj residuals) {
    ProximalPrior proximal = (ProximalPrior) prior;
    DMatrixRMaj shift = proximal.prox(residuals, 1);
    DMatrixRMaj rest = CommonOps_DDRM.subtract(residuals, shift, null);
    return Matrices.dot(rest, rest) / 2 + proximal.penalty(shift);
  }
}
