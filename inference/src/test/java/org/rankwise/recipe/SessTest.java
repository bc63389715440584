package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.layered.ResponseFactors;
import org.rankwise.recipe.layered.ScaledLasso;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RegressionRun;

class SessTest {
  private final Planted planted = Planted.of(40, 60, 20, 0.5, 0);

  @Test
  void theScaledLassoMeetsItsOptimalityConditions() {
    Regression data = Regression.of(planted.x(), planted.y(), false);
    DMatrixRMaj z =
        Matrices.scaled(Matrices.columns(Dense.svd(planted.y()).left(), 0, 1), Math.sqrt(40));
    ScaledLasso fit = ScaledLasso.of(data, z, 0.25, Planted.EXACT);
    DMatrixRMaj residual = CommonOps_DDRM.subtract(z, fit.fit().predict(planted.x()), null);
    assertThat(fit.sigma()).isCloseTo(NormOps_DDRM.normF(residual) / Math.sqrt(40), within(1e-9));
    double[] squares = Matrices.columnSquares(planted.x());
    Planted.assertLassoOptimum(
        Dense.inner(planted.x(), residual),
        fit.fit().left(),
        j -> 0.25 * fit.sigma() * Math.sqrt(40 * squares[j]));
    DMatrixRMaj cross = Dense.inner(planted.x(), z);
    double edge =
        IntStream.range(0, 60)
            .mapToDouble(j -> Math.abs(cross.get(j)) / Math.sqrt(40 * squares[j]))
            .max()
            .orElseThrow();
    assertThat(ScaledLasso.of(data, z, 1.001 * edge, Planted.EXACT).fit().support()).isEmpty();
    assertThat(ScaledLasso.of(data, z, 0.999 * edge, Planted.EXACT).fit().support()).hasSize(1);
  }

  @Test
  void aLevelOfOneGivesZeroAndAWarning() {
    Estimate fit = LayeredRegression.sess().lambda(1).fit(planted.model());
    assertThat(fit.rank("B")).isZero();
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("explain only 0%"));
  }

  @Test
  void aLevelOfZeroRegressesTheTruncatedSvd() {
    Planted tall = Planted.of(40, 8, 20, 0.5, 0);
    Svd svd = Dense.svd(tall.y()).truncated(3);
    DMatrixRMaj expected = new DMatrixRMaj(8, 20);
    CommonOps_DDRM.solve(
        tall.x(),
        Dense.outer(Matrices.scaleColumns(svd.left(), svd.values()), svd.right()),
        expected);
    Recipe recipe = LayeredRegression.sess().rank(3).lambda(0).solver(Planted.TIGHT);
    assertThat(Fixtures.gap(Planted.coefficients(recipe, tall.model()), expected)).isLessThan(1e-7);
  }

  @Test
  void turningTheResponsesTurnsTheCoefficients() {
    DMatrixRMaj turn = Matrices.scaled(Dense.svd(Rng.stream(1).normals(20, 20)).left(), -3);
    Recipe recipe = LayeredRegression.sess().solver(Planted.TIGHT);
    DMatrixRMaj turned =
        Planted.coefficients(recipe, Planted.model(planted.x(), Dense.times(planted.y(), turn)));
    assertThat(
            Fixtures.gap(turned, Dense.times(Planted.coefficients(recipe, planted.model()), turn)))
        .isLessThan(1e-7);
  }

  @Test
  void theRankCriterionIsMinimisedPastItsFirstRise() {
    Rng rng = Rng.stream(2);
    DMatrixRMaj signal =
        Dense.outer(Dense.svd(rng.normals(60, 10)).left(), Dense.svd(rng.normals(60, 10)).left());
    Estimate fit =
        LayeredRegression.sess()
            .lambda(1)
            .fit(Planted.model(rng.normals(60, 12), Fixtures.observe(signal, 1e-3, 0, rng)));
    List<Double> scores = fit.tuningPaths().get(0).scores();
    assertThat(scores.get(1)).isGreaterThan(scores.get(0));
    assertThat(fit.tuning()).containsEntry("factors", 10.0);
  }

  @Test
  void yeastHasItsKnownFactors() {
    Path folder = Path.of(System.getProperty("rankwise.shared"), "data", "yeast").toAbsolutePath();
    assumeTrue(Files.isDirectory(folder));
    Model model =
        Model.of(Table.of(Fixtures.read(folder.resolve("y.csv"))))
            .plus(Terms.intercept())
            .plus(
                Terms.regression(
                    "B", Table.of(Fixtures.read(folder.resolve("x.csv"))), Priors.factors()));
    Estimate cautious = LayeredRegression.sess().fit(model);
    assertThat(cautious.rank("B")).isZero();
    assertThat(cautious.warnings()).anyMatch(warning -> warning.contains("no factor"));
    ResponseFactors factors =
        ResponseFactors.of(new RegressionRun(model, RecipeOptions.defaults("sess")), 542);
    assertThat(
            Fixtures.gap(Dense.gram(factors.scores()), Matrices.scaled(Matrices.identity(4), 542)))
        .isLessThan(1e-9);
    assertThat(
            Arrays.stream(Matrices.columnSquares(factors.loadings()))
                .map(square -> square / 18)
                .toArray())
        .containsExactly(new double[] {0.0690, 0.0540, 0.0440, 0.0219}, within(5e-5));
  }
}
