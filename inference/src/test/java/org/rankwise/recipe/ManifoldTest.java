package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.lasso.ReducedRank;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.model.Model;
import org.rankwise.recipe.layered.Layer;
import org.rankwise.recipe.layered.OrthogonalLayers;

class ManifoldTest {
  @Test
  void withoutPenaltiesItIsReducedRankRegression() {
    Model model = Planted.model(Fixtures.read("rrpack/x.csv"), Fixtures.read("rrpack/y.csv"));
    Recipe recipe = LayeredRegression.manifold().rank(3).lambda(0);
    assertThat(
            Fixtures.gap(Planted.coefficients(recipe, model), Fixtures.read("rrpack/rrr-coef.csv")))
        .isLessThan(1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.15})
  void theSparseSolutionIsAFeasibleStationaryPoint(double hidden) {
    Planted planted = Planted.of(70, 10, 12, 1, hidden);
    // The layers must overlap, or the zeros alone would fix the multiplier between them.
    for (int i = 0; i < 70; i++) {
      planted.y().add(i, 0, planted.x().get(i, 3));
    }
    Regression data = Regression.of(planted.x(), planted.y(), false);
    OrthogonalLayers solver = new OrthogonalLayers(data);
    Svd pilot = solver.layersOf(ReducedRank.fit(data, 2, Planted.EXACT));
    OrthogonalLayers.Result result = solver.solve(pilot, 0.03, 0.05, Planted.EXACT);
    assertThat(result.sum().converged()).isTrue();
    double[] d = result.layers().stream().mapToDouble(Layer::size).toArray();
    DMatrixRMaj u = Matrices.beside(10, result.layers().stream().map(Layer::left).toList());
    DMatrixRMaj v = result.sum().right();
    DMatrixRMaj gu = Matrices.scaled(Dense.times(Dense.gram(planted.x()), u), 1 / 70.0);
    assertThat(Fixtures.gap(Dense.inner(u, gu), Matrices.identity(2))).isLessThan(1e-9);
    assertThat(Fixtures.gap(Dense.gram(v), Matrices.identity(2))).isLessThan(1e-9);
    DMatrixRMaj pull =
        Matrices.scaled(Dense.inner(planted.x(), data.residuals(result.sum())), 1 / 70.0);
    for (int k = 0; k < 2; k++) {
      assertThat(Dense.inner(u, Dense.times(pull, v)).get(k, k)).isCloseTo(0, within(1e-8));
    }
    assertStationary(Matrices.scaleColumns(Dense.times(pull, v), d), u, gu, pilot.left(), 0.03);
    assertStationary(Matrices.scaleColumns(Dense.inner(pull, u), d), v, v, pilot.right(), 0.05);
    assertThat(result.layers().stream().mapToInt(Layer::loadings).sum()).isBetween(14, 32);
  }

  /** Some symmetric multiplier S must make slopes - normals S a subgradient of the penalty. */
  private static void assertStationary(
      DMatrixRMaj slopes,
      DMatrixRMaj point,
      DMatrixRMaj normals,
      DMatrixRMaj pilot,
      double lambda) {
    int[] active =
        IntStream.range(0, point.getNumElements()).filter(at -> point.get(at) != 0).toArray();
    DMatrixRMaj system = new DMatrixRMaj(active.length, 3);
    DMatrixRMaj target = new DMatrixRMaj(active.length, 1);
    for (int row = 0; row < active.length; row++) {
      int at = active[row];
      system.set(row, at % 2, normals.get(at));
      system.set(row, 2, normals.get(at ^ 1));
      target.set(row, slopes.get(at) - Math.copySign(lambda / pilot.get(at), point.get(at)));
    }
    DMatrixRMaj s = new DMatrixRMaj(3, 1);
    CommonOps_DDRM.solve(system, target, s);
    Dense.addTimes(
        -1,
        normals,
        new DMatrixRMaj(new double[][] {{s.get(0), s.get(2)}, {s.get(2), s.get(1)}}),
        slopes);
    Planted.assertLassoOptimum(
        slopes, new DMatrixRMaj(point.data), at -> lambda / Math.abs(pilot.get(at)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 3, 6, 1e6})
  void heavyPenaltiesConvergeToo(double lambda) {
    Estimate fit =
        LayeredRegression.manifold()
            .rank(2)
            .lambda(lambda)
            .fit(Planted.of(70, 10, 12, 1, 0).model());
    assertThat(fit.converged()).isTrue();
    assertThat(fit.tables().get("layers").lines()).hasSizeLessThanOrEqualTo(lambda > 100 ? 0 : 18);
  }

  @Test
  void dependentPredictorsAreRefused() {
    assertThatThrownBy(() -> LayeredRegression.manifold().fit(Planted.of(20, 30, 8, 1, 0).model()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("only 20 directions")
        .hasMessageContaining("sparse-svd");
  }
}
