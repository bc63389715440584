package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.mode.Fixtures.gap;
import static org.rankwise.mode.Fixtures.relativeError;
import static org.rankwise.recipe.Regressions.byHand;
import static org.rankwise.recipe.Regressions.coefficients;
import static org.rankwise.recipe.Regressions.exact;
import static org.rankwise.recipe.Regressions.plain;
import static org.rankwise.recipe.Regressions.standardised;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Sparsity;

class RobustRegressionTest {
  private static final DMatrixRMaj X = Fixtures.read("rrpack/x.csv");
  private static final DMatrixRMaj Y = Fixtures.read("rrpack/r4-y.csv");
  private static final List<Integer> SHIFTED = List.of(4, 16, 32, 47, 70);
  private static final Recipe FIXED = exact(RobustAndRank.robust().rank(3).lambda(10));

  private static List<Integer> outliers(Estimate fit) {
    return Regressions.listed(fit, "outliers", fit.model().responses().rowNames());
  }

  @ParameterizedTest
  @CsvSource({"HARD, rowl0, 0", "SOFT, rowl1, 1"})
  void matchesRrpackAndTheModelDeclaredByHand(Sparsity rule, String name, int line) {
    DMatrixRMaj summary = Fixtures.read("rrpack/r4-summary.csv");
    double lambda = summary.get(line, 1);
    Estimate fit = exact(RobustAndRank.robustRows(rule).rank(3).lambda(lambda)).fit(plain(X, Y));
    assertThat(fit.converged()).isTrue();
    assertThat(gap(coefficients(fit), Fixtures.read("rrpack/r4-" + name + "-coef.csv")))
        .isLessThan(1e-7);
    assertThat(fit.objective()).isCloseTo(summary.get(line, 2), within(1e-8));
    assertThat(outliers(fit)).isEqualTo(SHIFTED);

    Estimate declared =
        PosteriorMode.solver()
            .tolerance(1e-10)
            .fit(
                byHand(Y)
                    .plus(Terms.regression("B", Table.of(X), Priors.rankAtMost(3)))
                    .plus(Terms.lowRank("C", rule.onRows(lambda))));
    assertThat(gap(coefficients(declared), coefficients(fit))).isLessThan(1e-7);
    assertThat(gap(declared.term("C").mean(), Fixtures.read("rrpack/r4-" + name + "-shift.csv")))
        .isLessThan(1e-7);
  }

  @ParameterizedTest
  @EnumSource(names = {"HARD", "SCAD"})
  void theCriterionChoosesRrpacksRankAndRows(Sparsity rule) {
    Estimate fit = RobustAndRank.robustRows(rule).fit(plain(X, Y));
    assertThat(fit.rank("B")).isEqualTo(2);
    assertThat(outliers(fit)).isEqualTo(SHIFTED);
  }

  @Test
  void theHardFitIsThatOfTheOtherRowsHoweverFarTheOutliersLie() {
    int[] good = IntStream.range(0, Y.numRows).filter(i -> !SHIFTED.contains(i)).toArray();
    Fit clean =
        SparseRegression.rrr().rank(3).fit(plain(Matrices.rows(X, good), Matrices.rows(Y, good)));
    double[] factors = new double[Y.numRows];
    Arrays.setAll(factors, i -> i == SHIFTED.get(0) ? 1e6 : 1);
    Estimate fit = FIXED.fit(plain(X, Matrices.scaleRows(Y, factors)));
    assertThat(gap(coefficients(fit), coefficients(clean))).isLessThan(1e-6);
    assertThat(gap(fit.noise().mean(), clean.noise().mean())).isLessThan(1e-6);
    assertThat(
            outliers(RobustAndRank.robust().fit(standardised(X, Matrices.scaleRows(Y, factors)))))
        .isEqualTo(SHIFTED);
  }

  @Test
  void aLargeLambdaGivesPlainReducedRankRegression() {
    Estimate fit = FIXED.lambda(100).fit(plain(X, Y));
    assertThat(outliers(fit)).isEmpty();
    assertThat(
            gap(coefficients(fit), coefficients(SparseRegression.rrr().rank(3).fit(plain(X, Y)))))
        .isLessThan(1e-7);
  }

  @Test
  void theConvexFitSolvesHubersEquationsOnTheObservedCells() {
    DMatrixRMaj holed = Fixtures.observe(Y, 0, 0.15, Rng.stream(1));
    Estimate fit =
        exact(RobustAndRank.robustRows(Sparsity.SOFT).rank(8).lambda(4))
            .fit(plain(X, holed).plus(Terms.intercept()));
    DMatrixRMaj residuals = Fixtures.residual(fit);
    DMatrixRMaj clipped =
        Matrices.scaleRows(
            residuals, Arrays.stream(Rows.norms(residuals)).map(t -> Math.min(1, 4 / t)).toArray());
    assertThat(CommonOps_DDRM.elementMaxAbs(Dense.inner(X, clipped))).isLessThan(1e-6);
    assertThat(CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.sumCols(clipped, null)))
        .isLessThan(1e-6);
  }

  @Test
  void rotatingAndRescalingTheResponsesDoesTheSameToTheFit() {
    DMatrixRMaj turn = Matrices.scaled(Dense.svd(Rng.stream(2).normals(8, 8)).left(), 1e6);
    Recipe tuned = exact(RobustAndRank.robust());
    Estimate turned = tuned.fit(plain(X, Dense.times(Y, turn)));
    assertThat(outliers(turned)).isEqualTo(SHIFTED);
    assertThat(
            relativeError(
                coefficients(turned), Dense.times(coefficients(tuned.fit(plain(X, Y))), turn)))
        .isLessThan(1e-14);
  }

  @Test
  void nearlyAsManyPredictorsAsRowsDoNotBuyAPerfectFit() {
    Rng rng = Rng.stream(4);
    DMatrixRMaj x = rng.normals(40, 30);
    Estimate fit =
        RobustAndRank.robust()
            .fit(
                plain(
                    x,
                    Fixtures.observe(Dense.times(x, Fixtures.lowRank(30, 5, 2, rng)), 1, 0, rng)));
    assertThat(fit.rank("B")).isEqualTo(2);
    assertThat(outliers(fit)).isEmpty();
  }

  @Test
  void spoiltCellsAreListedDespiteHolesAndUnequalUnits() {
    Rng rng = Rng.stream(3);
    DMatrixRMaj x = rng.normals(60, 5);
    DMatrixRMaj signal = Dense.times(x, Fixtures.lowRank(5, 6, 2, rng));
    DMatrixRMaj y = Fixtures.observe(signal, 0.2, 0.1, rng);
    y.set(3, 1, 999_999);
    y.set(20, 4, signal.get(20, 4) - 15);
    double[] units = {1, 1, 1e6, 1, 1, 1};
    Estimate fit =
        RobustAndRank.robustCells(Sparsity.HARD)
            .fit(standardised(x, Matrices.scaleColumns(y, units)));
    assertThat(outliers(fit)).containsExactly(3, 20);
    assertThat(fit.tables().get("outliers").lines().get(1).numbers().get(0))
        .isCloseTo(-15, within(0.5));
    units[2] = 1e-6;
    assertThat(relativeError(Matrices.scaleColumns(fit.fitted().mean(), units), signal))
        .isLessThan(0.01);
  }

  @Test
  void trimmingGivesTheLeastTrimmedSquares() {
    Estimate fit = exact(RobustAndRank.trimmedRows(SHIFTED.size())).fit(plain(X, Y));
    assertThat(outliers(fit)).isEqualTo(SHIFTED);
    assertThat(gap(coefficients(fit), coefficients(FIXED.rank(fit.rank("B")).fit(plain(X, Y)))))
        .isLessThan(1e-7);
    for (boolean byRow : new boolean[] {true, false}) {
      Estimate more =
          exact(byRow ? RobustAndRank.trimmedRows(9) : RobustAndRank.trimmedCells(9))
              .rank(3)
              .fit(plain(X, Y));
      DMatrixRMaj residuals = Fixtures.residual(more);
      double[] lengths = byRow ? Rows.norms(residuals) : residuals.data;
      assertThat(outliers(more)).hasSize(9);
      assertThat(more.objective())
          .isCloseTo(
              Arrays.stream(lengths).map(t -> t * t / 2).sorted().limit(lengths.length - 9L).sum(),
              within(1e-7));
    }
    assertThat(
            gap(
                coefficients(exact(RobustAndRank.trimmedRows(0)).rank(3).fit(plain(X, Y))),
                coefficients(SparseRegression.rrr().rank(3).fit(plain(X, Y)))))
        .isLessThan(1e-7);
    assertThatThrownBy(() -> RobustAndRank.trimmedRows(Y.numRows / 2).fit(plain(X, Y)))
        .hasMessageContaining("Trim fewer");
  }

  @Test
  void whiteningFindsAShiftThatCorrelatedNoiseHides() {
    Rng rng = Rng.stream(5);
    DMatrixRMaj x = rng.normals(120, 4);
    DMatrixRMaj signal = Dense.times(x, Fixtures.lowRank(4, 5, 2, rng));
    DMatrixRMaj y = Fixtures.observe(signal, 0.1, 0, rng);
    Dense.addTimes(1, rng.normals(120, 1), Matrices.filled(1, 5, 1), y);
    y.add(7, 0, 1.5);
    y.add(7, 1, -1.5);
    Recipe whitened = RobustAndRank.robustWhitened(Sparsity.HARD);
    Estimate fit = whitened.fit(standardised(x, y));
    assertThat(outliers(fit)).containsExactly(7);
    assertThat(outliers(RobustAndRank.robust().fit(standardised(x, y)))).doesNotContain(7);
    // The noise has sd 1, so a fitted value's error has variance about (4 + 1) / 120.
    assertThat(gap(fit.fitted().mean(), signal)).isLessThan(0.8);
    assertThat(fit.noise().mean().get(0)).isCloseTo(1, within(0.2));
    y.set(0, 0, Double.NaN);
    assertThatThrownBy(() -> whitened.fit(standardised(x, y))).hasMessageContaining("complete");
  }

  @Test
  void aRowInTheTailOfCorrelatedNoiseIsNoOutlier() {
    Rng rng = Rng.stream(6);
    DMatrixRMaj x = rng.normals(200, 4);
    DMatrixRMaj y = Fixtures.observe(Dense.times(x, Fixtures.lowRank(4, 12, 2, rng)), 0.1, 0, rng);
    // PIC alone flags a row beyond about sqrt(7) = 2.6 sds of noise that all responses share.
    DMatrixRMaj shared = rng.normals(200, 1);
    shared.set(3, 0, 3.3);
    shared.set(9, 0, 8);
    Dense.addTimes(0.5, shared, Matrices.filled(1, 12, 1), y);
    assertThat(outliers(RobustAndRank.robust().fit(plain(x, y)))).containsExactly(9);
  }
}
