package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rankwise.mode.Fixtures.relativeError;
import static org.rankwise.recipe.Regressions.standardised;

import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;

/** The defaults of every method on awkward data. */
class RobustAndRankTest {
  private final Rng rng = Rng.stream(1);

  static Stream<Recipe> recipes() {
    String first = Table.of(new double[1][1]).columnNames().get(0);
    return Stream.of(
        RobustAndRank.robust(),
        RobustAndRank.stars(),
        RobustAndRank.nuclear(),
        SparseRegression.varying(first));
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void noiseAloneGivesNextToNothing(Recipe recipe) {
    DMatrixRMaj fitted =
        recipe.fit(standardised(rng.normals(50, 4), rng.normals(50, 4))).fitted().mean();
    assertThat(Matrices.dot(fitted, fitted) / 200).isLessThan(0.1);
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void constantColumnsAndAnExactFitAreHarmless(Recipe recipe) {
    DMatrixRMaj x = rng.normals(50, 3);
    Matrices.setColumn(x, 2, Matrices.filled(50, 1, 7).data);
    DMatrixRMaj y =
        Dense.outer(
            Matrices.columns(x, 1, 2),
            new DMatrixRMaj(new double[][] {{1e6, 0}, {-2e6, 1}, {0, 1}}));
    Estimate fit = recipe.fit(standardised(x, y));
    assertThat(fit.converged()).isTrue();
    assertThat(relativeError(fit.fitted().mean(), y)).isLessThan(1e-5);
    assertThat(recipe.fit(standardised(x, Matrices.filled(50, 2, 3))).fitted().mean().data)
        .containsOnly(3);
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void morePredictorsThanRowsStillGiveAFit(Recipe recipe) {
    DMatrixRMaj x = rng.normals(24, 30);
    DMatrixRMaj signal = Dense.outer(Matrices.columns(x, 1, 1), Matrices.filled(6, 1, 3));
    Estimate fit = recipe.fit(standardised(x, Fixtures.observe(signal, 0.3, 0, rng)));
    assertThat(fit.converged()).isTrue();
    assertThat(relativeError(fit.fitted().mean(), signal)).isLessThan(0.05);
  }
}
