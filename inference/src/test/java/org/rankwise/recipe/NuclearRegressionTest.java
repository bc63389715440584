package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rankwise.mode.Fixtures.gap;
import static org.rankwise.mode.Fixtures.relativeError;
import static org.rankwise.recipe.Regressions.byHand;
import static org.rankwise.recipe.Regressions.coefficients;
import static org.rankwise.recipe.Regressions.exact;
import static org.rankwise.recipe.Regressions.plain;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.Listing;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.RobustAndRank.Presolve;

class NuclearRegressionTest {
  private final Rng rng = Rng.stream(1);
  private final DMatrixRMaj x = rng.normals(15, 24);
  private final DMatrixRMaj y =
      Fixtures.observe(Dense.times(x, Fixtures.lowRank(24, 20, 2, rng)), 1, 0, rng);

  @ParameterizedTest
  @CsvSource({"REDUCTION, 0", "SCREENING, 0", "NONE, 0", "REDUCTION, 0.2"})
  void isOptimalAndEqualsTheModelDeclaredByHand(Presolve presolve, double hidden) {
    DMatrixRMaj seen = Fixtures.observe(y, 0, hidden, rng);
    Estimate fit =
        exact(RobustAndRank.nuclear(presolve).lambda(200))
            .fit(plain(x, seen).plus(Terms.intercept()).scaling(Scaling.CENTER));
    Estimate declared =
        PosteriorMode.solver()
            .tolerance(1e-10)
            .fit(
                byHand(seen)
                    .plus(Terms.intercept())
                    .plus(Terms.regression("B", Table.of(x), Priors.nuclearNorm(200))));
    assertThat(fit.rank("B")).isPositive();
    assertThat(gap(fit.fitted().mean(), declared.fitted().mean())).isLessThan(1e-6);
    assertThat(fit.objective()).isCloseTo(declared.objective(), withinPercentage(1e-9));
    Fixtures.assertNuclearOptimum(Dense.inner(x, Fixtures.residual(fit)), coefficients(fit), 200);
    assertThat(fit.tuning().get("duality_gap")).isCloseTo(0, within(1e-8 * Matrices.dot(y, y)));
  }

  @Test
  void orthonormalPredictorsGiveTheSoftThresholdAndLambdaMaxGivesZero() {
    DMatrixRMaj basis = Matrices.columns(Dense.svd(x).left(), 0, 6);
    double[] values = Dense.svd(Dense.inner(basis, y)).values();
    Recipe nuclear = exact(RobustAndRank.nuclear());
    assertThat(Dense.svd(coefficients(nuclear.lambda(5).fit(plain(basis, y)))).values())
        .containsExactly(
            Arrays.stream(values).map(d -> Math.max(d - 5, 0)).toArray(), within(1e-8));
    assertThat(nuclear.lambda(1.0001 * values[0]).fit(plain(basis, y)).rank("B")).isZero();
    assertThat(nuclear.lambda(0.9999 * values[0]).fit(plain(basis, y)).rank("B")).isOne();
    assertThat(nuclear.lambda(0.1).rank(2).fit(plain(basis, y)).rank("B")).isEqualTo(2);
  }

  @Test
  void theGridGoesOnWhereThereIsLittleNoise() {
    DMatrixRMaj tall = rng.normals(40, 4);
    DMatrixRMaj signal = Dense.times(tall, Fixtures.lowRank(4, 5, 2, rng));
    Estimate fit = RobustAndRank.nuclear().fit(plain(tall, Fixtures.observe(signal, 1e-4, 0, rng)));
    assertThat(Math.sqrt(relativeError(fit.fitted().mean(), signal))).isLessThan(1e-4);
  }

  @Test
  void alongThePathTheNormRisesAndTheErrorFalls() {
    List<Listing.Line> path =
        RobustAndRank.nuclear().lambda(10).fit(plain(x, y)).tables().get("path").lines();
    assertThat(path.stream().map(line -> line.numbers().get(2)).toList())
        .hasSizeGreaterThan(30)
        .isSorted();
    assertThat(path.stream().map(line -> -line.numbers().get(3)).toList()).isSorted();
  }
}
