package org.rankwise.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rankwise.panel.Panels.adopting;
import static org.rankwise.panel.Panels.att;
import static org.rankwise.panel.Panels.outcomes;
import static org.rankwise.panel.Panels.plus;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

class PenalisedPanelTest {
  private final DMatrixRMaj y = outcomes(20, 14, 2, 0.5, 1);
  private final DMatrixRMaj treated = adopting(y, 8, 9, 10, 10, 12);
  private final Panel panel = Panels.of(y, treated);

  static Stream<PanelEstimator> estimators() {
    return Stream.of(
        PanelEstimator.did(),
        PanelEstimator.nuclear(),
        PanelEstimator.scad(),
        PanelEstimator.mcp().halfLoss(),
        PanelEstimator.farias(),
        PanelEstimator.syntheticControl());
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void shiftingTheTreatedAndRescalingCarryThrough(PanelEstimator estimator) {
    Summary plain = estimator.threads(1).fit(panel).att(0.95);
    Summary moved =
        estimator
            .threads(3)
            .fit(Panels.of(Matrices.scaled(plus(y, 7, treated), 1e6), treated))
            .att(0.95);
    assertThat(moved.estimate() / 1e6).isCloseTo(plain.estimate() + 7, within(1e-4));
    assertThat(moved.sd() / 1e6).isCloseTo(plain.sd(), within(1e-4));
  }

  @Test
  void blockDidAndItsVarianceHaveTheirClosedForms() {
    DMatrixRMaj block = adopting(y, 10, 10, 10, 10);
    double difference = 0;
    for (int i = 0; i < 20; i++) {
      for (int t = 0; t < 14; t++) {
        difference += y.get(i, t) * (i < 4 ? 1 / 4.0 : -1 / 16.0) * (t >= 10 ? 1 / 4.0 : -1 / 10.0);
      }
    }
    PanelFit fit = PanelEstimator.did().fit(Panels.of(y, block));
    assertThat(fit.att(0.95).estimate()).isCloseTo(difference, within(1e-7));
    assertThat(att(PanelEstimator.scad().lambda(1e3), Panels.of(y, block)))
        .isCloseTo(difference, within(1e-7));

    DMatrixRMaj residual = plus(y, -1, fit.completion().orElseThrow().fitted().mean());
    double[] effects =
        IntStream.range(0, 280)
            .filter(c -> block.data[c] == 1)
            .mapToDouble(c -> residual.data[c])
            .toArray();
    double noise = (Matrices.dot(residual, residual) - StatUtils.sumSq(effects)) / (280 - 16 - 33);
    double imputation = 1 / 40.0 + 1 / 64.0 + 1 / 160.0;
    assertThat(Math.pow(fit.att(0.95).sd(), 2))
        .isCloseTo(StatUtils.variance(effects) / 16 + noise * imputation, within(1e-7));
    // 200 simulated errors give the imputation's part, here 0.28 of the whole, to within 10%.
    assertThat(Math.pow(fit.byUnit(0.95).get(0).effect().sd(), 2))
        .isCloseTo(noise * (1 / 4.0 + 1 / 10.0 + 1 / 64.0 + 1 / 160.0), withinPercentage(12));
  }

  @ParameterizedTest
  @CsvSource({"scad, true, 6", "mcp, true, 12", "scad, false, 0.05", "mcp, false, 0.05"})
  void theFitIsStationary(String name, boolean half, double lambda) {
    PanelEstimator estimator = name.equals("scad") ? PanelEstimator.scad() : PanelEstimator.mcp();
    Fit fit =
        (half ? estimator.halfLoss() : estimator)
            .lambda(lambda)
            .fit(panel)
            .completion()
            .orElseThrow();
    DMatrixRMaj score = plus(y, -1, fit.fitted().mean());
    double weight = half ? 1 : 2 / (280 - CommonOps_DDRM.elementSum(treated));
    Arrays.setAll(score.data, cell -> weight * (1 - treated.data[cell]) * score.data[cell]);
    Svd svd = Dense.svd(fit.term("factors").mean()).truncated(2);
    assertThat(fit.rank("factors")).isEqualTo(2);
    double knee = name.equals("scad") ? 1 : 0;
    double gamma = name.equals("scad") ? 3.7 : 3;
    double[] slopes =
        Arrays.stream(svd.values())
            .map(s -> Math.min(lambda, Math.max(0, gamma * lambda - s) / (gamma - knee)))
            .toArray();
    DMatrixRMaj rest =
        plus(score, -1, Dense.outer(Matrices.scaleColumns(svd.left(), slopes), svd.right()));
    for (DMatrixRMaj zero :
        List.of(
            Dense.inner(svd.left(), rest),
            Dense.times(rest, svd.right()),
            CommonOps_DDRM.sumRows(score, null),
            CommonOps_DDRM.sumCols(score, null))) {
      assertThat(CommonOps_DDRM.elementMaxAbs(zero)).isLessThan(1e-5 * lambda);
    }
    assertThat(Dense.svd(rest).values()[0]).isLessThan(lambda);
  }

  @Test
  void onCompleteDataTheLossScaleDecidesTheShrinkage() {
    Svd directions = Dense.svd(Rng.stream(2).normals(40, 10)).truncated(5);
    double[] values = {32.5, 31.8, 29.2, 26.5, 20.7};
    Model model =
        Model.of(
            Table.of(
                Dense.outer(Matrices.scaleColumns(directions.left(), values), directions.right())));
    BiFunction<Double, Prior, double[]> spectrum =
        (variance, prior) ->
            Dense.svd(
                    PosteriorMode.solver()
                        .tolerance(1e-9)
                        .fit(
                            model
                                .likelihood(Likelihoods.gaussian(Noise.known(variance)))
                                .plus(Terms.lowRank("L", prior)))
                        .fitted()
                        .mean())
                .truncated(5)
                .values();
    assertThat(spectrum.apply(200.0, Priors.scad(28 / 200.0, 5)))
        .containsExactly(new double[] {32.5, 31.8, 29.2, 0, 0}, within(1e-5));
    assertThat(spectrum.apply(1.0, Priors.scad(28, 5)))
        .containsExactly(new double[] {4.5, 3.8, 1.2, 0, 0}, within(1e-5));
    // Fan and Li's rule: z above gamma lambda, and ((gamma - 1) z - gamma lambda) / (gamma - 2)
    // below.
    assertThat(spectrum.apply(1.0, Priors.scad(6, 5)))
        .containsExactly(new double[] {32.5, 31.8, 86.8 / 3, 76 / 3.0, 52.8 / 3}, within(1e-5));
  }

  @Test
  void theObjectiveNeverRises() {
    Model model = PanelEstimator.scad().lambda(0.05).fit(panel).completion().orElseThrow().model();
    assertThat(
            IntStream.rangeClosed(1, 25)
                .mapToObj(
                    sweeps -> -PosteriorMode.solver().maxIterations(sweeps).fit(model).objective())
                .toList())
        .isSorted();
  }

  @Test
  void aHugeGammaGivesTheNuclearNorm() {
    assertThat(att(PanelEstimator.scad().gamma(1e12).lambda(0.02), panel))
        .isCloseTo(att(PanelEstimator.nuclear().lambda(0.02), panel), within(1e-5));
  }

  @Test
  void foldsFindTheRank() {
    PanelFit fit = PanelEstimator.scad().fit(panel);
    assertThat(fit.rank()).isEqualTo(2);
    assertThat(fit.att(0.95).covers(0)).isTrue();
    assertThat(fit.tables().get("penalty-path").lines().get(0).numbers().get(3))
        .isCloseTo(att(PanelEstimator.did(), panel), within(1e-6));
  }

  @Test
  void aCovariateThatFollowsTheFactorsGetsItsSlope() {
    DMatrixRMaj x = plus(Rng.stream(4).normals(20, 14), 0.5, outcomes(20, 14, 2, 0, 1));
    Panel adjusted = Panels.of(plus(y, 3, x), treated).covariate("x", Table.of(x));
    for (PanelEstimator estimator : List.of(PanelEstimator.scad(), Panels.briefGibbs())) {
      Summary slope = estimator.fit(adjusted).slopes(0.95).get("x");
      assertThat(slope.sd()).isBetween(0.025, 0.05);
      assertThat(slope.estimate()).isCloseTo(3, within(3 * slope.sd()));
    }
    assertThat(PanelEstimator.did().fit(adjusted).slopes(0.95).get("x").estimate())
        .isGreaterThan(3.5);
  }

  @Test
  void fariasMatchesPlainAlternationAndItsProjectionFormula() {
    double lambda = 8;
    double theta = 0;
    Svd kept = Dense.svd(y);
    for (int step = 0; step < 300; step++) {
      Svd svd = Dense.svd(plus(y, -theta, treated));
      double[] shrunk =
          Arrays.stream(svd.values()).map(s -> s - lambda).filter(s -> s > 0).toArray();
      kept = svd.truncated(shrunk.length);
      DMatrixRMaj rest =
          plus(y, -1, Dense.outer(Matrices.scaleColumns(kept.left(), shrunk), kept.right()));
      theta = Matrices.dot(treated, rest) / CommonOps_DDRM.elementSum(treated);
    }
    DMatrixRMaj q = plus(treated, -1, Dense.times(kept.left(), Dense.inner(kept.left(), treated)));
    q = plus(q, -1, Dense.outer(Dense.times(q, kept.right()), kept.right()));
    double expected =
        theta
            - lambda
                * Matrices.dot(treated, Dense.outer(kept.left(), kept.right()))
                / Matrices.dot(q, q);
    Summary att =
        PanelEstimator.farias()
            .withoutFixedEffects()
            .halfLoss()
            .lambda(lambda)
            .fit(panel)
            .att(0.95);
    assertThat(att.estimate())
        .isCloseTo(expected, within(1e-4))
        .isCloseTo(Matrices.dot(q, y) / Matrices.dot(q, q), within(1e-4));
    assertThat(att.sd()).isCloseTo(0.5 / Math.sqrt(Matrices.dot(q, q)), withinPercentage(35));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 9})
  void syntheticWeightsMeetTheOptimalityConditions(int history) {
    for (int seed = 0; seed < 20; seed++) {
      DMatrixRMaj data = outcomes(15, 10, 1, 1, seed);
      PanelFit fit =
          PanelEstimator.syntheticControl().fit(Panels.of(data, adopting(data, history)));
      double[] weights = new double[15];
      fit.tables()
          .get("donor-weights")
          .lines()
          .forEach(
              line -> weights[Integer.parseInt(line.names().get(1)) - 1] = line.numbers().get(0));
      assertThat(StatUtils.sum(weights)).isCloseTo(1, within(1e-9));
      assertThat(StatUtils.min(weights)).isZero();
      DMatrixRMaj before = Matrices.columns(data, 0, history);
      DMatrixRMaj gap =
          plus(
              Dense.inner(before, new DMatrixRMaj(weights)),
              -1,
              Matrices.transpose(Matrices.rows(before, 0, 1)));
      double[] gradient = Dense.times(before, gap).data;
      // No donor may have a smaller gradient than the mixture's own.
      assertThat(StatUtils.min(gradient, 1, 14))
          .isCloseTo(Matrices.dot(weights, gradient), within(1e-7));
    }
  }

  @Test
  void optionsThatDoNotApplyAreRefused() {
    assertThatThrownBy(() -> PanelEstimator.did().lambda(1))
        .hasMessageContaining("nuclear, scad, mcp");
    assertThatThrownBy(() -> PanelEstimator.scad().gamma(2)).hasMessageContaining("above 2");
    assertThatThrownBy(() -> PanelEstimator.scad().rank(14).fit(panel))
        .hasMessageContaining("at most 13");
    assertThatThrownBy(() -> PanelEstimator.nuclear().chains(2)).hasMessageContaining("gibbs");
  }
}
