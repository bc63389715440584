package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rankwise.mode.Fixtures.gap;
import static org.rankwise.mode.Fixtures.relativeError;
import static org.rankwise.recipe.Regressions.coefficients;
import static org.rankwise.recipe.Regressions.exact;
import static org.rankwise.recipe.Regressions.plain;
import static org.rankwise.recipe.Regressions.standardised;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.GroupPenalty;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Splines;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.varying.VaryingPath;

class VaryingRegressionTest {
  private final Rng rng = Rng.stream(1);
  private final DMatrixRMaj x = rng.normals(90, 7);
  private final String index = Table.of(x).columnNames().get(0);
  private final DMatrixRMaj y = Fixtures.observe(signal(x), 0.3, 0, rng);

  /** Predictors 2 and 5 have effects that are cubic in the index, which is column 0. */
  private static DMatrixRMaj signal(DMatrixRMaj x) {
    DMatrixRMaj latent = new DMatrixRMaj(x.numRows, 2);
    for (int i = 0; i < x.numRows; i++) {
      double t = x.get(i, 0);
      latent.set(i, 0, t + t * t * x.get(i, 2));
      latent.set(i, 1, (2 - t * t * t / 4) * x.get(i, 5));
    }
    return Dense.times(latent, new DMatrixRMaj(new double[][] {{1, -1, 2, 0}, {1, 2, 0, -1}}));
  }

  private Recipe fixed(int splines, Sparsity rule, int rank, double lambda) {
    return exact(SparseRegression.varying(index, splines, rule, 250).rank(rank).lambda(lambda));
  }

  private DMatrixRMaj design() {
    return Splines.of(Table.of(x), index, 5).expand(Table.of(x)).toMatrix();
  }

  @ParameterizedTest
  @CsvSource({"SCAD, 0", "SOFT, 0", "SCAD, 0.1"})
  void theOptimalityConditionsHold(Sparsity rule, double hidden) {
    Estimate fit = fixed(5, rule, 2, 0.05).fit(plain(x, Fixtures.observe(y, 0, hidden, rng)));
    assertThat(fit.converged()).isTrue();
    Svd svd = Dense.svd(coefficients(fit)).truncated(2);
    DMatrixRMaj b = Dense.times(coefficients(fit), svd.right());
    DMatrixRMaj pull =
        Matrices.scaled(Dense.inner(design(), Fixtures.residual(fit)), 2.0 / x.numRows);
    assertThat(
            CommonOps_DDRM.elementMaxAbs(
                Dense.inner(
                    b,
                    CommonOps_DDRM.subtract(
                        pull, Dense.outer(Dense.times(pull, svd.right()), svd.right()), null))))
        .isLessThan(1e-6);
    double[] norms = GroupPenalty.of(5, rule, 0).norms(b);
    assertThat(norms).contains(0.0);
    for (int j = 0; j < norms.length; j++) {
      DMatrixRMaj own = Dense.times(Matrices.rows(pull, 5 * j, 5 * j + 5), svd.right());
      double slope = j == 0 ? 0 : rule.slope(norms[j], 0.05);
      if (norms[j] == 0) {
        assertThat(NormOps_DDRM.normF(own)).isLessThan(slope + 1e-7);
      } else {
        assertThat(gap(own, Matrices.scaled(Matrices.rows(b, 5 * j, 5 * j + 5), slope / norms[j])))
            .isLessThan(1e-7);
      }
    }
  }

  @Test
  void noPenaltyGivesReducedRankRegressionOnTheSplinesAndALargeOneLeavesTheBaseline() {
    Fit reduced = SparseRegression.rrr().rank(2).fit(plain(design(), y));
    assertThat(
            gap(
                fixed(5, Sparsity.SCAD, 2, 0).fit(plain(x, y)).fitted().mean(),
                reduced.fitted().mean()))
        .isLessThan(1e-6);
    assertThat(fixed(5, Sparsity.SCAD, 2, 100).fit(plain(x, y)).tables().get("selected").lines())
        .isEmpty();
  }

  @Test
  void oneSplineAtFullRankGivesTheGroupLasso() {
    Regression centred = Regression.of(Matrices.columns(x, 1, 6), y, true);
    Solution lasso =
        new GroupLasso(
                centred.gram(),
                centred.cross(),
                Penalties.thresholds(0.8 * x.numRows / 2, Penalties.equalWeights(6)))
            .solve(new Accuracy(1e-12, 10_000, Progress.none()));
    assertThat(
            gap(
                Matrices.rows(coefficients(fixed(1, Sparsity.SOFT, 4, 0.8).fit(plain(x, y))), 1, 7),
                lasso.matrix()))
        .isLessThan(1e-7);
  }

  @Test
  void theTunedFitPredictsNewRowsAfterScreeningInAnyUnits() {
    DMatrixRMaj fresh = Matrices.scaled(rng.normals(30, 7), 0.7);
    UnaryOperator<DMatrixRMaj> rescaled =
        matrix ->
            CommonOps_DDRM.add(
                Matrices.scaled(matrix, 1e6), 1, Matrices.filled(matrix.numRows, 7, 3e7), null);
    Estimate fit =
        SparseRegression.varying(index, 5, Sparsity.SCAD, 3)
            .fit(standardised(rescaled.apply(x), y));
    assertThat(Regressions.listed(fit, "selected", Table.of(x).columnNames())).contains(2, 5);
    assertThat(coefficients(fit).numRows).isEqualTo(5 * (1 + 3));
    assertThat(relativeError(fit.predict(Table.of(rescaled.apply(fresh))).mean(), signal(fresh)))
        .isLessThan(0.01);
  }

  @Test
  void aScreeningScoreIgnoresThePredictorsUnits() {
    double before = VaryingPath.score(Regression.of(design(), y, false), 5, 2);
    IntStream.range(0, x.numRows).forEach(i -> x.set(i, 2, 7 - 3 * x.get(i, 2)));
    assertThat(VaryingPath.score(Regression.of(design(), y, false), 5, 2))
        .isCloseTo(before, withinPercentage(1e-8));
  }
}
