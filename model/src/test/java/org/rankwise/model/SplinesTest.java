package org.rankwise.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;

class SplinesTest {
  @Test
  void theDefaultBasisHasItsKnownValuesAndIsClampedOutsideItsRange() {
    Splines splines = new Splines("t", 10, 14, List.of(), 5, 4);
    assertThat(splines.at(11))
        .containsExactly(new double[] {1 / 8.0, 19 / 32.0, 1 / 4.0, 1 / 32.0, 0}, within(1e-15));
    assertThat(splines.at(12)).containsExactly(0, 0.25, 0.5, 0.25, 0);
    assertThat(splines.at(14)).containsExactly(0, 0, 0, 0, 1).isEqualTo(splines.at(99));
  }

  @Test
  void cubicSplinesAddUpToOneAndReproduceACubic() {
    Splines splines = new Splines("t", 0, 4, List.of(), 7, 4);
    // Marsden's identity: t^3 has as coefficients the products of three consecutive knots.
    double[] coefficients = {0, 0, 0, 6, 24, 48, 64};
    for (double t = 0; t <= 4; t += 0.125) {
      assertThat(Arrays.stream(splines.at(t)).map(Math::abs).sum()).isCloseTo(1, within(1e-14));
      assertThat(Matrices.dot(splines.at(t), coefficients)).isCloseTo(t * t * t, within(1e-12));
    }
  }
}
