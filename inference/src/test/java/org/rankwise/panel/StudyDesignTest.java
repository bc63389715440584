package org.rankwise.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.panel.Panels.adopting;
import static org.rankwise.panel.Panels.att;
import static org.rankwise.panel.Panels.outcomes;
import static org.rankwise.panel.Panels.plus;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.panel.PanelFit.Effect;

/** Awkward designs. The outcomes are free of noise unless it is needed, so effects are exact. */
class StudyDesignTest {
  private static final PanelEstimator DID = PanelEstimator.did();

  private final DMatrixRMaj y = outcomes(8, 10, 0, 0, 1);

  private Panel withEffectOfTwo(DMatrixRMaj treated) {
    return Panels.of(plus(y, 2, treated), treated);
  }

  private static void assertWarns(PanelFit fit, String... words) {
    assertThat(fit.warnings()).anySatisfy(warning -> assertThat(warning).contains(words));
  }

  @Test
  void aTreatedUnitWithoutHistoryIsRefusedOrLeftOutOnRequest() {
    Panel panel = withEffectOfTwo(adopting(y, 0, 2, 6));
    assertThatThrownBy(() -> DID.fit(panel))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("'1'", "minimum history");
    PanelFit lenient = DID.fit(panel.minHistory(1));
    assertThat(lenient.byUnit(0.9)).extracting(Effect::label).containsExactly("2", "3");
    assertWarns(lenient, "left out", "'1'");
    assertWarns(lenient, "little is known", "'2'");
    assertThat(DID.fit(panel.minHistory(3)).byUnit(0.9))
        .extracting(Effect::label)
        .containsExactly("3");
  }

  @Test
  void periodsWithoutAnUntreatedUnitAreLeftOutOfAverages() {
    DMatrixRMaj treated = adopting(y, 4, 5, 5, 6, 6, 7, 8, 8);
    DMatrixRMaj outcomes = plus(y, 2, treated);
    outcomes.add(0, 9, 1000);
    for (PanelEstimator estimator : List.of(DID, PanelEstimator.nuclear(), Panels.briefGibbs())) {
      PanelFit fit = estimator.fit(Panels.of(outcomes, treated));
      assertThat(fit.att(0.9).estimate()).isCloseTo(2, within(1e-5));
      assertWarns(fit, "not identified", "'9', '10'");
      assertThat(fit.byPeriod(0.9))
          .filteredOn(effect -> Double.isNaN(effect.effect().estimate()))
          .extracting(Effect::label)
          .containsExactly("9", "10");
      assertThat(fit.byUnit(0.9)).hasSize(6);
    }
    assertThatThrownBy(() -> DID.fit(withEffectOfTwo(adopting(y, 5, 5, 5, 5, 5, 5, 5, 5))))
        .hasMessageContaining("no effect is identified");
    assertThatThrownBy(() -> DID.fit(withEffectOfTwo(adopting(y))))
        .hasMessageContaining("No treated cell");
  }

  @Test
  void eventTimeFollowsTheLabelsAcrossGapsAndCountsUnits() {
    DMatrixRMaj treated = adopting(y, 6, 8);
    DMatrixRMaj outcomes = plus(y, 2, treated);
    outcomes.set(0, 7, Double.NaN);
    PanelFit fit = DID.fit(Panels.of(outcomes, treated).times(1, 2, 3, 4, 5, 6, 7, 8, 11, 12));
    assertThat(fit.byEventTime(0.9))
        .filteredOn(effect -> effect.time() >= 0)
        .extracting(Effect::label, Effect::cells)
        .containsExactly(tuple("0", 2), tuple("1", 1), tuple("4", 1), tuple("5", 1));
    assertWarns(fit, "unevenly spaced");
    assertWarns(fit, "without an outcome");
  }

  @Test
  void roundedFractionalTimesShareTheirEventTimes() {
    double[] months =
        IntStream.range(0, 10)
            .mapToDouble(m -> Math.rint(1000 * (2020 + m / 12.0)) / 1000)
            .toArray();
    PanelFit fit = DID.fit(withEffectOfTwo(adopting(y, 6, 7)).times(months));
    assertThat(fit.byEventTime(0.9)).hasSize(11);
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void treatmentMaySwitchOff() {
    DMatrixRMaj treated = adopting(y, 3);
    treated.set(0, 5, 0);
    treated.set(0, 6, 0);
    for (PanelEstimator estimator : List.of(DID, Panels.briefGibbs())) {
      PanelFit fit = estimator.fit(withEffectOfTwo(treated));
      assertThat(fit.att(0.9).estimate()).isCloseTo(2, within(1e-5));
      assertThat(fit.paths(0.9).stream().mapToDouble(PanelFit.Cell::eventTime).toArray())
          .containsExactly(-3, -2, -1, 0, 1, Double.NaN, Double.NaN, 0, 1, 2);
      assertWarns(fit, "switches off");
    }
  }

  @Test
  void anAbsorbedCovariateIsNamedAndHasNoCoefficient() {
    Rng rng = Rng.stream(2);
    DMatrixRMaj ofUnit = Dense.outer(rng.normals(8, 1), Matrices.filled(10, 1, 1));
    DMatrixRMaj ofPeriod = Dense.outer(Matrices.filled(8, 1, 1), rng.normals(10, 1));
    DMatrixRMaj free = rng.normals(8, 10);
    PanelFit fit =
        DID.fit(
            Panels.of(plus(y, 3, free), adopting(y, 6))
                .covariate("area", Table.of(ofUnit))
                .covariate("rate", Table.of(ofPeriod))
                .covariate("age", Table.of(plus(ofUnit, 1, ofPeriod)))
                .covariate("price", Table.of(free))
                .covariate("tax", Table.of(plus(ofUnit, 2, free))));
    assertThat(fit.slopes(0.9)).containsOnlyKeys("price");
    assertThat(fit.slopes(0.9).get("price").estimate()).isCloseTo(3, within(1e-6));
    assertThat(fit.att(0.9).estimate()).isCloseTo(0, within(1e-6));
    assertWarns(fit, "'area' is absorbed by the unit effects");
    assertWarns(fit, "'rate' is absorbed by the period effects");
    assertWarns(fit, "'age'", "together");
    assertWarns(fit, "'tax'", "covariates before it");
  }

  @Test
  void unitsThatShareNoPeriodAreRefused() {
    DMatrixRMaj split = y.copy();
    Arrays.setAll(split.data, cell -> (cell < 40) == (cell % 10 < 5) ? y.data[cell] : Double.NaN);
    assertThatThrownBy(() -> DID.fit(Panels.of(split, adopting(y, 3))))
        .hasMessageContainingAll("'1'", "'5'", "cannot be compared");
  }

  @Test
  void badCellsAreLocated() {
    DMatrixRMaj treated = adopting(y, 3);
    treated.set(1, 2, 2);
    assertThatThrownBy(() -> Panels.of(y, treated)).hasMessageContaining("unit '2' in period 3");
    treated.set(1, 2, Double.NaN);
    assertThatThrownBy(() -> Panels.of(y, treated))
        .hasMessageContainingAll("missing", "unit '2' in period 3");
    assertThatThrownBy(() -> withEffectOfTwo(adopting(y, 3)).covariate("x", Table.of(treated)))
        .hasMessageContaining("covariate 'x' is missing");
  }

  @Test
  void twoUnitsInTwoPeriodsGiveAnEstimateButNoInterval() {
    DMatrixRMaj tiny = new DMatrixRMaj(new double[][] {{1, 5}, {2, 3}});
    Panel panel = Panels.of(tiny, adopting(tiny, 1));
    PanelFit fit = DID.fit(panel);
    assertThat(fit.att(0.9).estimate()).isCloseTo(3, within(1e-7));
    assertWarns(fit, "no intervals");
    assertWarns(fit, "Add units or periods");
    assertThat(fit.placebos(5, 0.9).warnings()).hasSize(2);
    assertThatThrownBy(() -> Panels.briefGibbs().fit(panel))
        .hasMessageContaining("how large the noise is");
  }

  @Test
  void reorderedUnitsOfAnUnbalancedPanelGiveTheSameAnswer() {
    DMatrixRMaj noisy = outcomes(14, 10, 1, 0.5, 4);
    IntStream.of(30, 31, 32, 55, 79, 94).forEach(cell -> noisy.data[cell] = Double.NaN);
    DMatrixRMaj treated = adopting(noisy, 6, 7);
    int[] order = Rng.stream(1).permutation(14);
    Panel panel = Panels.of(noisy, treated);
    Panel shuffled = Panels.of(Matrices.rows(noisy, order), Matrices.rows(treated, order));
    for (PanelEstimator estimator :
        List.of(DID, PanelEstimator.scad().rank(1), PanelEstimator.syntheticControl())) {
      assertThat(att(estimator, shuffled)).isCloseTo(att(estimator, panel), within(1e-4));
    }
    // The posterior sd is about 0.3, and 400 draws leave a tenth of that.
    assertThat(att(Panels.briefGibbs(), shuffled))
        .isCloseTo(att(Panels.briefGibbs(), panel), within(0.1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void raggedPanelsWithACovariateGiveFiniteEffectsUnderEveryEngine(int seed) {
    Rng rng = Rng.stream(seed);
    int units = rng.nextInt(6, 12);
    DMatrixRMaj x = rng.normals(units, 9);
    Arrays.setAll(
        x.data, cell -> cell % 9 != 2 && rng.nextDouble() < 0.15 ? Double.NaN : x.data[cell]);
    DMatrixRMaj treated = adopting(x, rng.ints(rng.nextInt(2, units), 4, 9).toArray());
    Panel panel =
        Panels.of(plus(plus(outcomes(units, 9, 0, 0.3, seed), 2, x), 5, treated), treated)
            .covariate("x", Table.of(x));
    for (PanelEstimator estimator :
        List.of(
            PanelEstimator.nuclear().folds(3),
            PanelEstimator.farias().rank(1),
            Panels.briefGibbs().chains(1))) {
      PanelFit fit = estimator.fit(panel);
      assertThat(fit.att(0.9).estimate()).isCloseTo(5, within(1.5));
      assertThat(fit.byEventTime(0.9))
          .allMatch(effect -> Double.isFinite(effect.effect().estimate()));
      Placebos placebos = fit.placebos(1, 0.9);
      placebos
          .inTime()
          .ifPresentOrElse(
              placebo -> assertThat(placebo.effect().estimate()).isCloseTo(0, within(2.0)),
              () ->
                  assertThat(placebos.warnings())
                      .anyMatch(warning -> warning.contains("no placebo in time")));
    }
  }

  @Test
  void placebosIgnoreTheRealEffectAndShowAnEarlyOne() {
    DMatrixRMaj noisy = outcomes(12, 12, 0, 0.3, 5);
    DMatrixRMaj treated = adopting(noisy, 9);
    Placebos clean = DID.fit(Panels.of(plus(noisy, 50, treated), treated)).placebos(40, 0.95);
    assertThat(clean.inSpace())
        .extracting(Placebos.Placebo::units)
        .hasSize(11)
        .doesNotHaveDuplicates()
        .doesNotContain(List.of("1"));
    assertThat(clean.inSpace()).allMatch(placebo -> Math.abs(placebo.effect().estimate()) < 1);
    assertThat(clean.pValue()).isEqualTo(1 / 12.0);
    Placebos early =
        DID.fit(Panels.of(plus(noisy, 5, adopting(noisy, 6)), treated)).placebos(1, 0.95);
    assertThat(early.inTime().orElseThrow().effect().estimate())
        .isCloseTo(5 + clean.inTime().orElseThrow().effect().estimate(), within(1e-6));
    assertThat(early.warnings()).anyMatch(warning -> warning.contains("brought forward by 3"));
  }
}
