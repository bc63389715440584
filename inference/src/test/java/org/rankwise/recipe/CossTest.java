package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.numerics.definite.NearestDefinite;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.LayeredRegression.CossVariant;

class CossTest {
  private static final Accuracy LONG = new Accuracy(1e-6, 20_000, Progress.none());

  @Test
  void theRepairReachesKnownDistances() {
    DMatrixRMaj small = new DMatrixRMaj(new double[][] {{1, 2}, {2, 1}});
    assertThat(NearestDefinite.inMaxNorm(small, 0, LONG).matrix().data)
        .containsOnly(new double[] {1.5}, within(1e-5));
    DMatrixRMaj s = new DMatrixRMaj(new double[][] {{1, .9, -.9}, {.9, 1, .9}, {-.9, .9, .5}});
    NearestDefinite nearest = NearestDefinite.inMaxNorm(s, 0, LONG);
    assertThat(Fixtures.gap(nearest.matrix(), s)).isCloseTo(0.3340, within(1e-4));
    assertThat(nearest.bound()).isBetween(0.3339, nearest.distance() + 1e-12);
    assertThat(Fixtures.gap(NearestDefinite.clipped(s, 0).matrix(), s))
        .isCloseTo(0.4175, within(1e-4));
  }

  @Test
  void theRepairIsNoFartherThanTheCleanCovariance() {
    Rng rng = Rng.stream(1);
    DMatrixRMaj x = rng.normals(15, 20);
    DMatrixRMaj s = Matrices.scaled(Dense.gram(Fixtures.observe(x, 0.5, 0, rng)), 1 / 15.0);
    Matrices.addToDiagonal(s, -0.25);
    NearestDefinite nearest =
        NearestDefinite.inMaxNorm(s, 1e-4, new Accuracy(0.01, 2000, Progress.none()));
    assertThat(Dense.eigen(nearest.matrix()).values()[19]).isGreaterThan(0.999e-4);
    assertThat(nearest.distance())
        .isLessThan(Fixtures.gap(s, Matrices.scaled(Dense.gram(x), 1 / 15.0)))
        .isBetween(nearest.bound(), 1.01 * nearest.bound());
  }

  @Test
  void withoutErrorItIsTheLassoOfTheFactor() {
    Planted data = Planted.of(50, 10, 12, 0.5, 0);
    Recipe recipe =
        LayeredRegression.coss(Corruption.none(), CossVariant.NO_REFIT)
            .rank(1)
            .solver(Planted.TIGHT);
    Svd svd = Dense.svd(data.y()).truncated(1);
    DMatrixRMaj z = Matrices.scaled(svd.left(), Math.sqrt(50));
    DMatrixRMaj u =
        Matrices.scaled(
            Dense.times(Planted.coefficients(recipe.lambda(0.05), data.model()), svd.right()),
            Math.sqrt(50) / svd.values()[0]);
    double[] squares = Matrices.columnSquares(data.x());
    Planted.assertLassoOptimum(
        Dense.inner(data.x(), CommonOps_DDRM.subtract(z, Dense.times(data.x(), u), null)),
        u,
        j -> 0.05 * Math.sqrt(50 * squares[j]));
    assertThat(recipe.lambda(1).fit(data.model()).rank("B")).isZero();
  }

  /** With many rows only bias is left. The predictors are correlated, and far from centred. */
  @ParameterizedTest
  @ValueSource(strings = {"additive", "covariance", "log-normal", "factors", "missing"})
  void theCorrectionRemovesTheBias(String kind) {
    int n = 8000;
    Rng rng = Rng.stream(2);
    DMatrixRMaj x =
        Dense.times(rng.normals(n, 2), new DMatrixRMaj(new double[][] {{2, 0.7}, {0, 0.7}}));
    CommonOps_DDRM.add(x, 1.5);
    DMatrixRMaj truth = new DMatrixRMaj(new double[][] {{1, 0.5}, {-4, -2}});
    DMatrixRMaj w = x.copy();
    Table second = Table.of(new double[][] {{0.25}}).withNames(List.of("2"), List.of("2"));
    Corruption corruption =
        switch (kind) {
          case "additive" -> Corruption.additive(0.25);
          case "covariance" -> Corruption.additive(second);
          case "log-normal" -> Corruption.logNormal(0.25);
          case "factors" -> Corruption.multiplicative(new double[] {2}, second);
          default -> Corruption.none();
        };
    Arrays.setAll(
        w.data,
        at ->
            switch (kind) {
              case "additive" -> x.data[at] + 0.5 * rng.normal();
              case "covariance" -> x.data[at] + at % 2 * 0.5 * rng.normal();
              case "log-normal" -> x.data[at] * Math.exp(0.25 * rng.normal());
              case "factors" -> x.data[at] * (at % 2 == 0 ? 1 : 2 + 0.5 * rng.normal());
              default -> rng.nextDouble() < 0.25 ? Double.NaN : x.data[at];
            });
    Model model =
        Planted.model(w, Fixtures.observe(Dense.times(x, truth), 0.1, 0, rng))
            .plus(Terms.intercept())
            .scaling(Scaling.STANDARDIZE);
    Estimate fit = LayeredRegression.coss(corruption).lambda(0).fit(model);
    assertThat(Fixtures.gap(fit.term("B").mean(), truth)).isLessThan(0.25);
    assertThat(fit.term(Terms.INTERCEPT).mean().data).containsOnly(new double[] {0}, within(0.25));
    assertThat(
            Fixtures.gap(
                Planted.coefficients(LayeredRegression.sess().rank(1).lambda(0), model), truth))
        .isGreaterThan(0.6);
  }

  @Test
  void impossibleMomentsAreRefused() {
    Planted data = Planted.of(30, 6, 8, 0.5, 0);
    assertThatThrownBy(() -> LayeredRegression.coss(Corruption.additive(9)).fit(data.model()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("predictor '1'");
    assertThatThrownBy(() -> Corruption.additive(Table.of(new double[][] {{1, 2}, {2, 1}})))
        .hasMessageContaining("semi-definite");
    Corruption misnamed =
        Corruption.additive(Table.of(new double[][] {{1}}).withNames(List.of("a"), List.of("a")));
    assertThatThrownBy(() -> LayeredRegression.coss(misnamed).fit(data.model()))
        .hasMessageContaining("'a'");
    Matrices.setColumn(data.x(), 2, Matrices.filled(30, 1, Double.NaN).data);
    assertThatThrownBy(() -> LayeredRegression.coss(Corruption.none()).fit(data.model()))
        .hasMessageContaining("'3' is missing in every row");
  }

  @Test
  void scadMeetsItsConditionsAndLeavesLargeCoefficientsUnshrunk() {
    Planted data = Planted.of(50, 10, 12, 0.5, 0);
    Recipe recipe =
        LayeredRegression.coss(Corruption.none(), CossVariant.NO_REFIT, CossVariant.SCAD)
            .rank(1)
            .lambda(0.05)
            .solver(Planted.TIGHT);
    Svd svd = Dense.svd(data.y()).truncated(1);
    DMatrixRMaj z = Matrices.scaled(svd.left(), Math.sqrt(50));
    DMatrixRMaj u =
        Matrices.scaled(
            Dense.times(Planted.coefficients(recipe, data.model()), svd.right()),
            Math.sqrt(50) / svd.values()[0]);
    double[] squares = Matrices.columnSquares(data.x());
    assertThat(CommonOps_DDRM.elementMaxAbs(u)).isGreaterThan(3.7 * 0.05);
    Planted.assertLassoOptimum(
        Dense.inner(data.x(), CommonOps_DDRM.subtract(z, Dense.times(data.x(), u), null)),
        u,
        j ->
            Sparsity.SCAD.slope(Math.abs(u.get(j)) * Math.sqrt(squares[j] / 50), 0.05)
                * Math.sqrt(50 * squares[j]));
  }
}
