package org.rankwise.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Summary;
import org.rankwise.numerics.glm.Logistic;
import org.rankwise.spillover.equations.Units;
import org.rankwise.spillover.equations.Villages;

class SpilloverTest {
  private static final double LEVEL = 0.95;

  private static DMatrixRMaj matrix(Units units) {
    double[] treated = Arrays.stream(units.treated()).asDoubleStream().toArray();
    return Matrices.beside(
        units.count(),
        List.of(new DMatrixRMaj(treated), new DMatrixRMaj(units.outcome()), units.confounders()));
  }

  private static List<String> labels(Units units) {
    return IntStream.range(0, units.clusters())
        .boxed()
        .flatMap(i -> units.members(i).mapToObj(j -> "c" + i))
        .toList();
  }

  private static SpilloverEffects fit(
      Spillover estimator, DMatrixRMaj matrix, List<String> labels) {
    Table table = Table.of(matrix);
    return estimator.fit(
        table.withNames(table.rowNames(), List.of("a", "y", "z", "x")), labels, "a", "y");
  }

  private static SpilloverEffects fit(Spillover estimator, Units units) {
    return fit(estimator.policies(0.4, 0.6), matrix(units), labels(units));
  }

  private static Stream<Spillover> estimators() {
    return Stream.of(
        Spillover.weighting(),
        Spillover.regression(),
        Spillover.doublyRobust(),
        Spillover.multiplyRobust().bootstrap(20));
  }

  @Test
  void loneUnitsGiveTheOrdinaryEstimators() {
    Units units = Villages.simulate(300, 1, false, 1);
    DMatrixRMaj all = matrix(units);
    double[] a = Matrices.column(all, 0);
    DMatrixRMaj x = Matrices.beside(300, List.of(Matrices.filled(300, 1, 1), units.confounders()));
    double[] logits = Matrices.timesVector(x, Logistic.fit(x, a).coefficients());
    DMatrixRMaj design = Matrices.beside(300, List.of(x, new DMatrixRMaj(a)));
    DMatrixRMaj beta = new DMatrixRMaj(4, 1);
    CommonOps_DDRM.solve(design, new DMatrixRMaj(units.outcome()), beta);
    Matrices.setColumn(design, 3, Matrices.filled(300, 1, 1).data);
    double[] ifTreated = Matrices.timesVector(design, beta.data);
    double[] weights =
        IntStream.range(0, 300).mapToDouble(j -> a[j] / Logistic.probability(logits[j])).toArray();
    double weighted = Matrices.dot(weights, units.outcome()) / StatUtils.sum(weights);
    double regression = StatUtils.mean(ifTreated);
    double augmented =
        regression + weighted - Matrices.dot(weights, ifTreated) / StatUtils.sum(weights);
    assertThat(
            estimators()
                .limit(3)
                .mapToDouble(any -> fit(any, units).treated(0.4, LEVEL).estimate())
                .toArray())
        .containsExactly(new double[] {weighted, regression, augmented}, within(1e-8));
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void eachEstimatorFindsTheTruthAndItsEffectsAddUp(Spillover estimator) {
    Units units = Villages.simulate(300, 12, true, 2);
    SpilloverEffects fit = fit(estimator, units);
    double own =
        IntStream.range(0, 300).mapToDouble(i -> 1.0 / units.size(i)).average().orElseThrow();
    Summary direct = fit.direct(0.6, LEVEL);
    Summary indirect = fit.indirect(0.6, 0.4, LEVEL);
    Summary overall = fit.overall(0.6, 0.4, LEVEL);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.warnings()).isEmpty();
    assertThat(direct.sd()).isLessThan(0.15);
    assertThat(direct.estimate()).isCloseTo(2 + 3 * own, within(4 * direct.sd()));
    assertThat(indirect.estimate()).isCloseTo(0.6 * (1 - own), within(4 * indirect.sd()));
    assertThat(overall.estimate()).isCloseTo(1, within(4 * overall.sd()));
    assertThat(fit.total(0.6, 0.4, LEVEL).estimate())
        .isCloseTo(direct.estimate() + indirect.estimate(), within(1e-12));
    assertThat(fit.indirect(0.4, 0.4, LEVEL)).isEqualTo(new Summary(0, 0, 0, 0));
    assertThat(fit.overall(0.6, 0.6, LEVEL)).isEqualTo(new Summary(0, 0, 0, 0));
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void unitsOfMeasurementAndTheOrderOfRowsDoNotMatter(Spillover estimator) {
    Units units = Villages.simulate(40, 10, true, 3);
    DMatrixRMaj changed = Matrices.scaleColumns(matrix(units), new double[] {1, 1e6, 1e-5, 1e4});
    IntStream.range(0, units.count()).forEach(j -> changed.add(j, 3, 1e7));
    int[] order = Rng.stream(1).permutation(units.count());
    List<String> labels = Arrays.stream(order).mapToObj(labels(units)::get).toList();
    Summary before = fit(estimator, units).total(0.6, 0.4, LEVEL);
    SpilloverEffects refit =
        fit(estimator.policies(0.4, 0.6), Matrices.rows(changed, order), labels);
    Summary after = refit.total(0.6, 0.4, LEVEL);
    assertThat(after.estimate() / 1e6).isCloseTo(before.estimate(), within(1e-5));
    // Clusters in another order are resampled differently.
    assertThat(after.sd() / 1e6)
        .isCloseTo(before.sd(), withinPercentage(refit.resamples() > 0 ? 70 : 0.01));
  }

  @Test
  void multiplyRobustWithOneTreatmentModelAloneIsWeighting() {
    Units units = Villages.simulate(40, 10, true, 4);
    Spillover alone = Spillover.multiplyRobust().bootstrap(20).outcomeModel(List.of());
    assertThat(fit(alone, units).direct(0.4, LEVEL).estimate())
        .isCloseTo(fit(Spillover.weighting(), units).direct(0.4, LEVEL).estimate(), within(1e-8));
  }

  @Test
  void theBootstrapAgreesWithTheSandwichOnAnyNumberOfThreads() {
    Units units = Villages.simulate(100, 8, true, 5);
    Spillover resampled = Spillover.doublyRobust().bootstrap(150);
    Summary one = fit(resampled.threads(1), units).total(0.6, 0.4, LEVEL);
    assertThat(fit(resampled.threads(3), units).total(0.6, 0.4, LEVEL)).isEqualTo(one);
    // The sd of 150 resamples has an error of 6%.
    assertThat(one.sd())
        .isCloseTo(
            fit(Spillover.doublyRobust(), units).total(0.6, 0.4, LEVEL).sd(), withinPercentage(24));
  }

  @Test
  void aFixedTiltMovesTheMeanAndAFalseOneIsContradicted() {
    Units units = Villages.simulate(400, 12, true, 6);
    Spillover known = Spillover.regression().tilt("z", Villages.TILT[0]);
    SpilloverEffects right = fit(known.tilt("x", Villages.TILT[1]), units);
    SpilloverEffects ignored = fit(known.tilt("x", 0), units);
    Summary mean = right.population(0.4, LEVEL);
    assertThat(mean.estimate()).isCloseTo(3, within(4 * mean.sd()));
    assertThat(right.warnings()).isEmpty();
    assertThat(ignored.population(0.4, LEVEL).estimate()).isGreaterThan(mean.estimate() + 0.2);
    assertThat(ignored.warnings()).singleElement().asString().contains("contradict");
  }

  @Test
  void aConfounderThatTheOutcomeIgnoresHasAWeakTilt() {
    Units units = Villages.simulate(100, 12, true, 7);
    DMatrixRMaj all = matrix(units);
    Matrices.setColumn(all, 1, Rng.stream(1).normals(units.count(), 1).data);
    SpilloverEffects fit = fit(Spillover.doublyRobust(), all, labels(units));
    assertThat(fit.weaklyIdentified()).isTrue();
    assertThat(fit.warnings()).anyMatch(text -> text.contains("tilt of x is weakly identified"));
    assertThat(fit(Spillover.doublyRobust().tilt("x", -0.8), all, labels(units)).weaklyIdentified())
        .isFalse();
  }

  @Test
  void marginalWeightsAreSteadierInLargeClustersAndStillUnbiased() {
    Units units = Villages.simulate(80, 60, false, 10);
    SpilloverEffects marginal = fit(Spillover.weighting().marginalWeights(), units);
    Summary mean = marginal.treated(0.6, LEVEL);
    assertThat(marginal.effectiveClusters(0.6))
        .isGreaterThan(2 * fit(Spillover.weighting(), units).effectiveClusters(0.6));
    assertThat(mean.sd()).isLessThan(0.2);
    // The truth is 1 + 2 + 3 (1 + 0.6 (n - 1)) / n, with n near 45.
    assertThat(mean.estimate()).isCloseTo(4.83, within(4 * mean.sd()));
  }

  @Test
  void doubtfulPoliciesAndTermsAreFlagged() {
    Units units = Villages.simulate(30, 60, false, 8);
    DMatrixRMaj all = matrix(units);
    Matrices.setColumn(all, 2, Matrices.filled(units.count(), 1, 7).data);
    assertThat(
            fit(Spillover.doublyRobust().marginalWeights().policies(0.5, 0.97), all, labels(units))
                .warnings())
        .hasSize(2)
        .anyMatch(text -> text.contains("0.97 are worth only"))
        .anyMatch(text -> text.contains("'z' is constant"));
  }

  @Test
  void whatCannotBeEstimatedIsRefused() {
    Units units = Villages.simulate(30, 8, true, 9);
    Map.of(
            Spillover.regression().outcomeModel(List.of("a:w")), "'w'",
            Spillover.weighting().treatmentModel(List.of("x:share")), "only confounders",
            Spillover.weighting().tilt("y", 1), "no confounder",
            Spillover.weighting().tilt("x", 1e4), "overflow",
            Spillover.weighting().policySlope("z", 1), "needs every confounder")
        .forEach(
            (estimator, words) ->
                assertThatThrownBy(() -> fit(estimator, units)).hasMessageContaining(words));
    DMatrixRMaj all = matrix(units);
    Matrices.setColumn(all, 2, Matrices.column(all, 0));
    assertThatThrownBy(() -> fit(Spillover.weighting(), all, labels(units)))
        .hasMessageContaining("certainty");
    assertThatThrownBy(() -> fit(Spillover.regression(), all, labels(units)))
        .hasMessageContaining("term 'a'");
    all.set(4, 0, 2);
    assertThatThrownBy(() -> fit(Spillover.regression(), all, labels(units)))
        .hasMessageContaining("row '5'");
  }
}
