package org.rankwise.numerics.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

class LogisticTest {
  @Test
  void matchesTheLogOddsOfATwoByTwoTable() {
    // 3 of 10 without the factor, 8 of 12 with it. The third column repeats the second.
    Logistic fit = Logistic.fit(shares(new double[] {0.3, 8 / 12.0}), new double[3]);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.coefficients())
        .containsExactly(new double[] {Math.log(3 / 7.0), Math.log(2 * 7 / 3.0), 0}, within(1e-10));
  }

  @Test
  void zeroesTheScoreWhateverTheScaleOfThePredictors() {
    Rng rng = Rng.stream(1);
    DMatrixRMaj x = rng.normals(400, 3);
    double[] y = new double[400];
    Arrays.setAll(y, i -> rng.nextDouble() < Logistic.probability(2 * x.get(i, 1)) ? 1 : 0);
    Matrices.scaleColumn(x, 1, 1e8);
    Logistic fit = Logistic.fit(x, y);
    double[] eta = Matrices.timesVector(x, fit.coefficients());
    double[] residuals = new double[400];
    Arrays.setAll(residuals, i -> y[i] - Logistic.probability(eta[i]));
    assertThat(fit.converged()).isTrue();
    assertThat(Matrices.dot(residuals, Matrices.column(x, 0))).isCloseTo(0, within(1e-9));
    assertThat(Matrices.dot(residuals, Matrices.column(x, 1)) / 1e8).isCloseTo(0, within(1e-9));
  }

  @Test
  void reportsSeparationUnlessARidgeHoldsTheCoefficients() {
    Logistic.Cases separated = shares(new double[] {0.3, 1});
    assertThat(Logistic.fit(separated, new double[3]).converged()).isFalse();
    Logistic held = Logistic.fit(separated, new double[] {0, 2, 2});
    assertThat(held.converged()).isTrue();
    assertThat(12 * (1 - Logistic.probability(Arrays.stream(held.coefficients()).sum())))
        .isCloseTo(2 * held.coefficients()[1], within(1e-10));
  }

  private static Logistic.Cases shares(double[] shares) {
    return new Logistic.Cases() {
      @Override
      public int count() {
        return 2;
      }

      @Override
      public double read(int index, double[] predictors) {
        Arrays.setAll(predictors, k -> k == 0 ? 1 : index);
        return shares[index];
      }

      @Override
      public double weight(int index) {
        return 10 + 2 * index;
      }
    };
  }
}
