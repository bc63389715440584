package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rankwise.mode.Fixtures.gap;
import static org.rankwise.recipe.Regressions.plain;
import static org.rankwise.recipe.Regressions.standardised;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Fixtures;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.tuning.Subsamples;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.recipe.RobustAndRank.Selector;

class RankSelectionTest {
  private final Rng rng = Rng.stream(1);
  private final DMatrixRMaj x = rng.normals(80, 10);
  private final DMatrixRMaj y =
      Fixtures.observe(Dense.times(x, Fixtures.lowRank(10, 8, 3, rng)), 1, 0, rng);

  @Test
  void aFixedLambdaShrinksTheSingularValuesOfLeastSquares() {
    DMatrixRMaj basis = Dense.svd(x).left();
    DMatrixRMaj projected = Dense.times(basis, Dense.inner(basis, y));
    double[] shrunk =
        Arrays.stream(Dense.svd(projected).values())
            .map(d -> Math.max(0, d - 1000 / (d * d)))
            .toArray();
    Recipe stars = RobustAndRank.stars();
    assertThat(Dense.svd(stars.lambda(1000).fit(plain(x, y)).fitted().mean()).values())
        .containsExactly(shrunk, within(1e-9));
    assertThat(gap(stars.lambda(0).fit(plain(x, y)).fitted().mean(), projected)).isLessThan(1e-9);
    assertThat(stars.lambda(1e12).fit(plain(x, y)).rank("B")).isZero();
    assertThat(stars.rank(5).fit(plain(x, y)).rank("B")).isEqualTo(5);
  }

  @ParameterizedTest
  @EnumSource(Selector.class)
  void everySelectorFindsAClearRank(Selector selector) {
    assertThat(RobustAndRank.stars(selector).fit(standardised(x, y)).rank("B")).isEqualTo(3);
  }

  @Test
  void instabilityIsTheSampleVarianceOfTheRanks() {
    int[] ranks = IntStream.range(0, 100).map(s -> s < 7 ? 5 : 4).toArray();
    assertThat(Subsamples.instability(ranks)).isEqualTo(7 * 93 / 9900.0);
  }

  @Test
  void theCurveIgnoresRotationsUnitsAndThreads() {
    DMatrixRMaj turn = Matrices.scaled(Dense.svd(rng.normals(8, 8)).left(), 1e6);
    Estimate turned =
        RobustAndRank.stars()
            .threads(2)
            .fit(plain(Dense.times(x, rng.normals(10, 10)), Dense.times(y, turn)));
    assertThat(turned.tuningPaths().get(0).scores())
        .isEqualTo(RobustAndRank.stars().threads(1).fit(plain(x, y)).tuningPaths().get(0).scores());
  }

  @Test
  void noiseInFewResponsesIsNotTakenForAStableFullRank() {
    assertThat(
            RobustAndRank.stars().fit(plain(rng.normals(100, 40), rng.normals(100, 2))).rank("B"))
        .isZero();
  }

  @Test
  void holesAreRefusedWithTheMethodsThatTakeThem() {
    y.set(0, 0, Double.NaN);
    assertThatThrownBy(() -> RobustAndRank.stars().fit(plain(x, y)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nuclear");
  }

  @Test
  void yeastHasRankFour() {
    Path yeast = Path.of(System.getProperty("rankwise.shared"), "data", "yeast").toAbsolutePath();
    assumeTrue(Files.isDirectory(yeast));
    Model model =
        plain(Fixtures.read(yeast.resolve("x.csv")), Fixtures.read(yeast.resolve("y.csv")))
            .plus(Terms.intercept());
    DMatrixRMaj fitted = RobustAndRank.stars().lambda(0).fit(model).fitted().mean();
    assertThat(Arrays.copyOf(Dense.svd(Regression.of(fitted, fitted, true).y()).values(), 5))
        .containsExactly(new double[] {18.6443, 17.0577, 12.9981, 9.3509, 4.8746}, within(1e-4));
    assertThat(RobustAndRank.stars().fit(model).rank("B")).isEqualTo(4);

    Regression data =
        Regression.of(Fixtures.read(yeast.resolve("x.csv")), model.responses().toMatrix(), true);
    assertThat(
            Stream.of(Criterion.AIC, Criterion.GCV, Criterion.BIC, Criterion.GIC, Criterion.BICP)
                .map(criterion -> truncatedChoice(data, criterion)))
        .containsExactly(4, 4, 2, 0, 0);
  }

  private static int truncatedChoice(Regression data, Criterion criterion) {
    int p = data.predictors();
    int q = data.responses();
    List<Double> scores =
        IntStream.rangeClosed(0, q)
            .mapToObj(
                r ->
                    criterion.score(
                        data.residualSquares(data.reducedRank().at(r)),
                        Criterion.lowRankFreedom(p, q, r),
                        data.cells(),
                        p * q))
            .toList();
    return scores.indexOf(Collections.min(scores));
  }
}
