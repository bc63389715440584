package org.rankwise.mode.lasso;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Progress;
import org.rankwise.mode.Fixtures;

class GroupLassoTest {
  private static final Accuracy TIGHT = new Accuracy(1e-11, 100_000, Progress.none());

  @ParameterizedTest
  @CsvSource({"60, 20, 1", "60, 20, 4", "20, 200, 1", "20, 200, 3"})
  void meetsTheOptimalityConditions(int rows, int predictors, int columns) {
    Rng rng = Rng.stream(1);
    DMatrixRMaj x = rng.normals(rows, predictors);
    Matrices.scaleColumn(x, 1, 0);
    Regression data = Regression.of(x, rng.normals(rows, columns), false);
    double[] weights = rng.doubles(predictors, 0.5, 2).toArray();
    weights[0] = Double.POSITIVE_INFINITY;
    weights[2] = 0;
    double[] thresholds =
        Penalties.thresholds(0.1 * Penalties.largest(data.cross(), weights), weights);

    Solution fit =
        new GroupLasso(data.gram(), data.cross(), thresholds)
            .solve(rng.normals(predictors, columns), TIGHT);

    assertThat(fit.converged()).isTrue();
    assertThat(fit.support()).contains(2).doesNotContain(0, 1);
    DMatrixRMaj slopes = Dense.inner(x, data.residuals(fit));
    double[] norms = Rows.norms(fit.left());
    for (int j = 0; j < predictors; j++) {
      assertThat(Rows.norms(slopes)[j]).isLessThan(thresholds[j] + 1e-7);
      for (int k = 0; k < columns && norms[j] > 0; k++) {
        assertThat(slopes.get(j, k))
            .isCloseTo(thresholds[j] * fit.left().get(j, k) / norms[j], within(1e-7));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 30, 100})
  void matchesRrpackUnderARankLimit(int lambda) {
    Regression data =
        Regression.of(Fixtures.read("rrpack/x.csv"), Fixtures.read("rrpack/y.csv"), false);
    double[] thresholds = Penalties.thresholds(lambda, Penalties.equalWeights(15));

    Solution fit =
        new GroupLasso(data.gram(), data.cross(), thresholds)
            .solveLowRank(data.reducedRank().at(3), TIGHT);

    assertThat(fit.matrix().data)
        .containsExactly(
            Fixtures.read("rrpack/srrr-coef-lambda" + lambda + ".csv").data, within(1e-6));
  }

  @Test
  void convergesQuicklyNearInterpolation() {
    Rng rng = Rng.stream(2);
    Regression data = Regression.of(rng.normals(30, 300), rng.normals(30, 1), false);
    double[] weights = Penalties.equalWeights(300);
    double largest = Penalties.largest(data.cross(), weights);
    Solution fit = Solution.exact(new DMatrixRMaj(300, 1), Matrices.identity(1));
    for (double lambda : Penalties.grid(largest, 1e-5, 12)) {
      fit =
          new GroupLasso(data.gram(), data.cross(), Penalties.thresholds(lambda, weights))
              .solve(fit.left(), new Accuracy(1e-12, 1000, Progress.none()));
      assertThat(fit.converged()).isTrue();
      assertThat(Penalties.largest(Dense.inner(data.x(), data.residuals(fit)), weights))
          .isCloseTo(lambda, withinPercentage(1e-3));
    }
    assertThat(fit.support()).hasSize(30);
  }
}
