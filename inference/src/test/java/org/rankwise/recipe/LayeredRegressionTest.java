package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.model.Terms;

/** What all four methods must do with their defaults. */
class LayeredRegressionTest {
  static Stream<Recipe> all() {
    return Stream.concat(wide(), Stream.of(LayeredRegression.manifold()));
  }

  static Stream<Recipe> wide() {
    return Stream.of(
        LayeredRegression.sparseSvd(),
        LayeredRegression.sess(),
        LayeredRegression.coss(Corruption.none()));
  }

  @ParameterizedTest
  @MethodSource("all")
  void findsTheLayersAndLevelsDespiteHolesAndAConstantColumn(Recipe recipe) {
    Planted data = Planted.of(80, 12, 20, 0.3, 0.1);
    CommonOps_DDRM.add(data.y(), 7);
    Matrices.setColumn(data.x(), 11, Matrices.filled(80, 1, 3).data);
    Estimate fit = recipe.fit(data.model().plus(Terms.intercept()));
    assertThat(fit.converged()).as(fit.warnings().toString()).isTrue();
    assertThat(fit.rank("B")).isEqualTo(2);
    assertThat(Fixtures.relativeError(fit.term("B").mean(), data.coefficients())).isLessThan(0.01);
    assertThat(Matrices.rows(fit.term("B").mean(), 11, 12).data)
        .containsOnly(new double[] {0}, within(0.0));
    assertThat(fit.term(Terms.INTERCEPT).mean().data).containsOnly(new double[] {7}, within(0.15));
  }

  @ParameterizedTest
  @MethodSource("all")
  void followsTheUnitsOfTheData(Recipe recipe) {
    Planted data = Planted.of(60, 10, 16, 0.5, 0);
    DMatrixRMaj plain = Planted.coefficients(recipe, data.model());
    DMatrixRMaj scaled =
        Planted.coefficients(
            recipe, Planted.model(Matrices.scaled(data.x(), 1e6), Matrices.scaled(data.y(), 1e-6)));
    assertThat(Fixtures.gap(Matrices.scaled(scaled, 1e12), plain)).isLessThan(1e-4);
  }

  @ParameterizedTest
  @MethodSource("all")
  void noiseAndConstantResponsesGiveRankZero(Recipe recipe) {
    Rng rng = Rng.stream(3);
    DMatrixRMaj x = rng.normals(60, 8);
    for (DMatrixRMaj y : List.of(rng.normals(60, 15), Matrices.filled(60, 15, 2))) {
      Estimate fit = recipe.fit(Planted.model(x, y).plus(Terms.intercept()));
      assertThat(fit.rank("B")).isZero();
      assertThat(fit.converged()).isTrue();
      assertThat(fit.tables().get("layers").lines()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void recoversNoiselessData(Recipe recipe) {
    Planted data = Planted.of(50, 10, 16, 0, 0);
    assertThat(Fixtures.gap(Planted.coefficients(recipe, data.model()), data.coefficients()))
        .isLessThan(1e-3);
  }

  @ParameterizedTest
  @MethodSource("wide")
  void fitsMorePredictorsThanRows(Recipe recipe) {
    Planted data = Planted.of(50, 80, 20, 0.3, 0);
    assertThat(
            Fixtures.relativeError(Planted.coefficients(recipe, data.model()), data.coefficients()))
        .isLessThan(0.05);
  }
}
