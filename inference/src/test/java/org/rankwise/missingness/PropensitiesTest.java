package org.rankwise.missingness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.Recipe;

class PropensitiesTest {
  /** Two groups of rows that each favour half of the columns. */
  private static Table holed(int rows, int columns, double high, double low, long seed) {
    Rng rng = Rng.stream(seed);
    DMatrixRMaj y = new DMatrixRMaj(rows, columns);
    Arrays.setAll(
        y.data,
        k ->
            rng.nextDouble() < ((k / columns + k % columns) % 2 == 0 ? high : low)
                ? 1
                : Double.NaN);
    return Table.of(y);
  }

  private static DMatrixRMaj logits(Propensities fit) {
    DMatrixRMaj a = fit.table().toMatrix();
    Arrays.setAll(a.data, k -> Math.log(a.data[k] / (1 - a.data[k])) - fit.tuning().get("offset"));
    return a;
  }

  private static double nuclearNorm(DMatrixRMaj a) {
    return Arrays.stream(Dense.svd(a).values()).sum();
  }

  @ParameterizedTest
  @CsvSource({"8, 10, false", "60, 90, false", "90, 60, true"})
  void theDualityGapVanishesWhileTheBoxIsIdle(int rows, int columns, boolean offset) {
    Table y = holed(rows, columns, 0.6, 0.1, 1);
    Propensities fit =
        (offset ? OneBitCompletion.withOffset() : OneBitCompletion.plain())
            .bound(15)
            .radius(1.2)
            .fit(y);
    DMatrixRMaj score = CommonOps_DDRM.subtract(Masks.of(y), fit.table().toMatrix(), null);
    double radius = 1.2 * Math.sqrt(rows * columns);
    assertThat(fit.warnings()).isEmpty();
    assertThat(nuclearNorm(logits(fit))).isCloseTo(radius, withinPercentage(1e-3));
    assertThat(Matrices.dot(score, logits(fit)))
        .isCloseTo(radius * Dense.svd(score).values()[0], withinPercentage(1e-3));
    assertThat(Math.abs(CommonOps_DDRM.elementSum(score)) < 0.01).isEqualTo(offset);
  }

  /**
   * The reference takes short gradient steps, each projected on the intersection by Dykstra's
   * method.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withBothConstraintsActiveItMatchesProjectedGradient(boolean modified) {
    DMatrixRMaj mask = Masks.of(holed(5, 6, 0.8, 0.2, 2));
    MaskLink link = new MaskLink(1, modified);
    MaskSplitting solver = new MaskSplitting(mask, link, false);
    assertThat(solver.solve(1.1, 1e-9, Progress.none())).isTrue();
    DMatrixRMaj a = mask.createLike();
    Arrays.setAll(a.data, k -> solver.at(k / 6, k % 6));
    assertThat(nuclearNorm(a)).isCloseTo(1.1 * Math.sqrt(30), within(1e-6));
    assertThat(CommonOps_DDRM.elementMaxAbs(a)).isEqualTo(1);
    DMatrixRMaj moved = a.copy();
    // Central differences of the loss, taken just inside the box.
    Arrays.setAll(
        moved.data,
        k -> {
          double at = Math.min(a.data[k], link.upper(mask.data[k]) - 1e-6);
          return a.data[k]
              - 0.3
                  * (link.loss(mask.data[k], at + 1e-6) - link.loss(mask.data[k], at - 1e-6))
                  / 2e-6;
        });
    DMatrixRMaj spill = mask.createLike();
    DMatrixRMaj inBall = moved;
    for (int round = 0; round < 1500; round++) {
      inBall =
          new NuclearBall()
              .project(CommonOps_DDRM.subtract(moved, spill, null), 1.1 * Math.sqrt(30), true);
      double[] free = CommonOps_DDRM.add(inBall, spill, null).data;
      Arrays.setAll(
          spill.data, k -> free[k] - Math.max(-1, Math.min(link.upper(mask.data[k]), free[k])));
    }
    assertThat(inBall.data).containsExactly(a.data, within(1e-4));
  }

  @Test
  void extremeRadiiAndSymmetries() {
    Table y = holed(12, 9, 0.7, 0.2, 3);
    DMatrixRMaj mask = Masks.of(y);
    assertThat(OneBitCompletion.plain().radius(1e-9).fit(y).at(3, 4)).isCloseTo(0.5, within(1e-8));
    assertThat(OneBitCompletion.withOffset().radius(1e-9).fit(y).at(3, 4))
        .isCloseTo(y.observations() / 108.0, within(1e-6));
    assertThat(logits(OneBitCompletion.plain().radius(1000).fit(y)).data)
        .containsExactly(
            Arrays.stream(mask.data).map(m -> 3 * (2 * m - 1)).toArray(), within(1e-9));
    DMatrixRMaj opposite = Matrices.transpose(mask);
    Arrays.setAll(opposite.data, k -> opposite.data[k] == 1 ? Double.NaN : 1);
    OneBitCompletion fixed = OneBitCompletion.withOffset().radius(2);
    assertThat(Matrices.scaled(Matrices.transpose(logits(fixed.fit(Table.of(opposite)))), -1).data)
        .containsExactly(logits(fixed.fit(y)).data, within(1e-4));
    MaskLink link = new MaskLink(3, true);
    assertThat(link.probability(-3)).isCloseTo(1 / (1 + Math.exp(3)), within(1e-15));
    assertThat(link.probability(3)).isCloseTo(1, within(1e-15));
  }

  @Test
  void heldOutCellsTellAPatternFromChance() {
    // The true radius is half the difference of the logits, 1.3.
    assertThat(OneBitCompletion.withOffset().fit(holed(60, 80, 0.6, 0.1, 4)).tuning().get("radius"))
        .isBetween(0.9, 2.1);
    assertThat(OneBitCompletion.withOffset().fit(holed(60, 80, 0.3, 0.3, 4)).tuning().get("radius"))
        .isLessThan(0.2);
  }

  @Test
  void ipsIsUnbiasedOverAllMasks() {
    double[][] p = {{0.2, 0.5}, {0.9, 0.4}};
    double[] full = {1, -2, 4, 3};
    double expected = 0;
    for (int bits = 0; bits < 16; bits++) {
      double[][] y = new double[2][2];
      double chance = 1;
      for (int k = 0; k < 4; k++) {
        boolean seen = (bits >> k & 1) == 1;
        y[k / 2][k % 2] = seen ? full[k] : Double.NaN;
        chance *= seen ? p[k / 2][k % 2] : 1 - p[k / 2][k % 2];
      }
      expected +=
          chance * Propensities.given(Table.of(y), Table.of(p)).ips((i, j, value) -> value * value);
    }
    assertThat(expected).isCloseTo(7.5, within(1e-12));
  }

  @Test
  void theBaselinesMatchTheirClosedForms() {
    double no = Double.NaN;
    Table y = Table.of(new double[][] {{5, 5, 5, no}, {1, no, no, no}});
    Propensities logistic = Propensities.logistic(y, Table.of(new double[][] {{0}, {1}}), null);
    assertThat(logistic.at(0, 3)).isCloseTo(0.75, within(0.003));
    assertThat(logistic.at(1, 0)).isCloseTo(0.25, within(0.003));
    Propensities bayes = Propensities.naiveBayes(y, Table.of(new double[][] {{1, 5, 1, 5}}));
    assertThat(bayes.at(0, 0)).isCloseTo(0.75, within(1e-12));
    assertThat(bayes.snips((i, j, value) -> value)).isCloseTo(3, within(1e-12));
    // Weights of 1, 1, 1 and 3 are worth 36 / 12 observations.
    assertThat(bayes.weights().get(0, 0)).isCloseTo(0.5, within(1e-12));
    assertThatThrownBy(() -> Propensities.given(y, y))
        .hasMessageContaining("row '1', column '1' is 5.0");
  }

  @Test
  void weightedSoftImputeMeetsItsOptimalityConditions() {
    Rng rng = Rng.stream(5);
    DMatrixRMaj values = Dense.outer(rng.normals(20, 3), rng.normals(15, 3));
    DMatrixRMaj weights = values.createLike();
    Arrays.setAll(values.data, k -> rng.nextDouble() < 0.4 ? Double.NaN : values.data[k]);
    Arrays.setAll(weights.data, k -> Double.isNaN(values.data[k]) ? 0 : 1 + 9 * rng.nextDouble());
    Model model =
        Model.of(Table.of(values))
            .scaling(Scaling.NONE)
            .plus(Terms.lowRank("L", Priors.factors()))
            .weights(Table.of(weights));
    DMatrixRMaj s = Recipe.softImpute().lambda(2).fit(model).fitted().mean();
    double mean = CommonOps_DDRM.elementSum(weights) / model.responses().observations();
    DMatrixRMaj score = s.createLike();
    model
        .responses()
        .forEach(
            (i, j, value) -> score.set(i, j, weights.get(i, j) / mean * (value - s.get(i, j))));
    assertThat(Dense.svd(score).values()[0]).isCloseTo(2, within(1e-3));
    assertThat(Matrices.dot(score, s)).isCloseTo(2 * nuclearNorm(s), withinPercentage(0.05));
  }
}
