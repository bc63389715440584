package org.rankwise.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.testing.MonteCarlo;
import org.rankwise.testing.Simulated;

/** What a user gets from a regression, on ordinary and on awkward data. */
class RegressionTest {
  private static final Mcmc QUICK = Mcmc.gibbs().chains(2).warmup(150).draws(300);

  @Test
  void matchesTheConjugateClosedForm() {
    Simulated data = Simulated.of(30, 4, 2, 1);
    Model model =
        Model.of(Table.of(data.complete()))
            .likelihood(Likelihoods.gaussian(Noise.known(2)))
            .plus(Terms.regression("B", Table.of(data.x()), Priors.normal(0.5)));
    DMatrixRMaj covariance = Matrices.scaled(Dense.gram(data.x()), 0.5);
    Matrices.addToDiagonal(covariance, 4);
    CommonOps_DDRM.invert(covariance);
    DMatrixRMaj mean =
        Matrices.scaled(Dense.times(covariance, Dense.inner(data.x(), data.complete())), 0.5);
    Posterior posterior = Mcmc.gibbs().draws(2000).fit(model);
    double sd = Math.sqrt(covariance.get(1, 1));
    Summary entry = posterior.term("B").summary(1, 0, 0.9);
    // Four standard errors of 4000 effective draws: 0.063 sd for the mean, 0.134 sd for an end.
    assertThat(entry.estimate()).isCloseTo(mean.get(1, 0), within(0.063 * sd));
    assertThat(entry.upper()).isCloseTo(mean.get(1, 0) + 1.645 * sd, within(0.134 * sd));
    double[] row = data.x().get2DData()[0];
    double predictiveSd = Math.sqrt(2 + Matrices.dot(row, Matrices.timesVector(covariance, row)));
    assertThat(posterior.predict(Table.of(data.x())).summary(0, 1, 0.9).sd())
        .isCloseTo(predictiveSd, withinPercentage(4));
  }

  @Test
  void defaultFindsTheRankAndCoversHolesAndNewRows() {
    Simulated data = Simulated.of(400, 10, 8, 2);
    DMatrixRMaj shared = Dense.outer(Rng.stream(5).normals(400, 1), Matrices.filled(8, 1, 1.5));
    CommonOps_DDRM.addEquals(data.complete(), shared);
    CommonOps_DDRM.addEquals(data.y(), shared);
    int[] training = IntStream.range(0, 250).toArray();
    Posterior posterior =
        Mcmc.gibbs()
            .fit(
                Models.regression(
                    Table.of(Matrices.rows(data.x(), training)),
                    Table.of(Matrices.rows(data.y(), training))));
    assertThat(posterior.converged()).isTrue();
    assertThat(List.of(posterior.rank("B"), posterior.rank("L"))).containsExactly(2, 1);
    Estimates imputed = posterior.imputed();
    Estimates predicted = posterior.predict(Table.of(data.x()));
    // About 400 holes, and 1200 correlated cells of new rows: a standard error near 0.011 each.
    assertThat(
            IntStream.range(0, 2000)
                .filter(k -> Double.isNaN(data.y().data[k]))
                .mapToDouble(
                    k ->
                        imputed.summary(k / 8, k % 8, 0.95).covers(data.complete().data[k]) ? 1 : 0)
                .average()
                .orElseThrow())
        .isBetween(0.915, 0.985);
    assertThat(
            IntStream.range(2000, 3200)
                .mapToDouble(
                    k ->
                        predicted.summary(k / 8, k % 8, 0.95).covers(data.complete().data[k])
                            ? 1
                            : 0)
                .average()
                .orElseThrow())
        .isBetween(0.915, 0.985);
  }

  @Test
  void theRowSparsePriorRanksTheUsefulPredictorsFirstAndBeatsTheDenseOne() {
    Simulated data = Simulated.of(60, 4, 6, 2);
    Table x = Table.of(Matrices.beside(60, List.of(data.x(), Rng.stream(8).normals(60, 46))));
    Model dense = Models.regression(x, Table.of(data.y()));
    Model sparse =
        dense.mapTerms(
            term -> term.name().equals("B") ? term.withPrior(Priors.sparseFactors()) : term);
    Posterior posterior = QUICK.fit(sparse);
    double[] importance = posterior.importance("B").mean().data;
    assertThat(Arrays.stream(importance, 0, 4).sorted().toArray()[1])
        .isGreaterThan(Arrays.stream(importance, 4, 50).max().orElseThrow());
    ToDoubleFunction<Posterior> spurious =
        fit -> NormOps_DDRM.normF(Matrices.rows(fit.term("B").mean(), 4, 50));
    assertThat(spurious.applyAsDouble(posterior))
        .isLessThan(0.5 * spurious.applyAsDouble(QUICK.fit(dense)));
    assertThatThrownBy(() -> Mcmc.nuts().fit(sparse))
        .hasMessageContaining("Engines that can: gibbs.");
  }

  @Test
  void raisesTheCapForAHighRank() {
    Rng rng = Rng.stream(1);
    DMatrixRMaj y = rng.normals(150, 70);
    Dense.addOuter(1, rng.normals(150, 18), rng.normals(70, 18), y);
    assertThat(
            QUICK
                .draws(20)
                .fit(Model.of(Table.of(y)).plus(Terms.lowRank("L", Priors.factors())))
                .rank("L"))
        .isEqualTo(18);
  }

  @ParameterizedTest
  @CsvSource({"STANDARDIZE, 1e6", "STANDARDIZE, 1e-6", "CENTER, 1e6", "CENTER, 1e-6"})
  void rescalingTheDataRescalesTheAnswer(Scaling scaling, double factor) {
    Simulated data = Simulated.of(50, 4, 4, 3);
    Mcmc sampler = QUICK.draws(1000);
    Samples plain = sampler.fit(data.model().scaling(scaling)).samples();
    Samples rescaled =
        sampler
            .fit(
                Models.regression(
                        Table.of(Matrices.scaled(data.x(), 1 / factor)),
                        Table.of(Matrices.scaled(data.y(), factor)))
                    .scaling(scaling))
            .samples();
    for (int q = 0; q < plain.quantities().size(); q++) {
      double multiplier = plain.quantities().get(q).startsWith("B") ? factor * factor : factor;
      Diagnostics expected = plain.diagnostics(q);
      assertThat(
              MonteCarlo.meanScore(
                  rescaled.draws(q),
                  multiplier * expected.mean(),
                  multiplier * expected.mcseMean()))
          .isBetween(-4.5, 4.5);
    }
  }

  @ParameterizedTest(name = "{0} x {1} -> {2}")
  @CsvSource({"15, 60, 4", "30, 2, 20", "30, 3, 1", "30, 1, 3", "1, 3, 3", "2, 1, 1"})
  void everyShapeGivesFiniteAnswers(int rows, int predictors, int responses) {
    Simulated data = Simulated.of(rows, predictors, responses, 1);
    Posterior posterior = QUICK.fit(data.model());
    assertThat(posterior.term("B").mean().data).hasSize(predictors * responses);
    Summary cell = posterior.predict(Table.of(data.x())).summary(0, 0, 0.95);
    assertThat(cell.upper() - cell.lower()).isPositive().isFinite();
    assertThat(posterior.rank("B") + posterior.rank("L")).isBetween(0, 3);
  }

  @Test
  void survivesAStartThatIsFarFromTheData() {
    // No intercept and a small known variance: the first sweeps see residuals of 80 sds.
    Simulated data = Simulated.of(40, 3, 4, 1);
    CommonOps_DDRM.add(data.y(), 40);
    Model model =
        Model.of(Table.of(data.y()))
            .scaling(Scaling.STANDARDIZE)
            .likelihood(Likelihoods.quasi(2))
            .plus(Terms.regression("B", Table.of(data.x()), Priors.factors()))
            .plus(Terms.lowRank("L", Priors.factors()));
    for (long seed = 0; seed < 60; seed++) {
      assertThat(
              QUICK.chains(1).warmup(40).draws(5).seed(seed).fit(model).fitted().mean().get(0, 0))
          .isCloseTo(40 + data.complete().get(0, 0), within(6.0));
    }
  }

  @Test
  void emptyAndConstantLinesAreKeptAndNamed() {
    Simulated data = Simulated.of(60, 4, 6, 1);
    for (int i = 0; i < 60; i++) {
      data.y().set(i, 0, Double.NaN);
      data.y().set(i, 1, 7);
      data.y().set(i, 2, i == 3 ? 1 : Double.NaN);
      data.x().set(i, 0, 5);
      data.x().set(i, 1, data.x().get(i, 2));
    }
    IntStream.range(0, 6).forEach(j -> data.y().set(9, j, Double.NaN));
    Posterior posterior = QUICK.fit(data.model());
    assertThat(String.join("\n", posterior.warnings()))
        .contains(
            "any predictors: '10'",
            "prior alone: '1'",
            "others: '3'",
            "to explain: '2'",
            "as 0: '1'");
    assertThat(posterior.imputed().summary(9, 1, 0.95).estimate()).isCloseTo(7, within(1e-3));
    assertThat(posterior.imputed().summary(5, 0, 0.95).sd())
        .isGreaterThan(3 * posterior.imputed().summary(5, 4, 0.95).sd());
    assertThat(posterior.term("B").mean().get(0, 4)).isZero();
    assertThat(posterior.noise().mean().get(0, 4)).isBetween(0.3, 2.5);
  }

  @Test
  void pureNoiseHasRankZeroAndNoiseFreeDataKeepAPositiveVariance() {
    Simulated data = Simulated.of(80, 5, 6, 1);
    Posterior noise =
        QUICK.fit(Models.regression(Table.of(data.x()), Table.of(Rng.stream(9).normals(80, 6))));
    assertThat(noise.rank("B") + noise.rank("L")).isZero();
    Posterior exact =
        QUICK.fit(
            Models.regression(
                Table.of(data.x()), Table.of(Dense.times(data.x(), data.coefficients()))));
    assertThat(List.of(exact.rank("B"), exact.rank("L"))).containsExactly(2, 0);
    assertThat(exact.term("B").mean().data).containsExactly(data.coefficients().data, within(1e-3));
    assertThat(exact.noise().mean().get(0, 0)).isStrictlyBetween(0.0, 1e-3);
  }

  @Test
  void newRowsAreMatchedByNameAndARankAboveTheLimitIsRefused() {
    Simulated data = Simulated.of(30, 2, 3, 1);
    Posterior posterior = QUICK.fit(data.model());
    Table shuffled =
        Table.of(new double[][] {{9, 0.5, -1}}).withNames(List.of("1"), List.of("extra", "2", "1"));
    assertThat(posterior.predict(shuffled).summary(0, 0, 0.9))
        .isEqualTo(posterior.predict(Table.of(new double[][] {{-1, 0.5}})).summary(0, 0, 0.9));
    assertThatThrownBy(() -> posterior.predict(Table.of(new double[][] {{1}})))
        .hasMessageContaining("lack the predictors [2]");
    assertThatThrownBy(
            () ->
                QUICK.fit(Model.of(Table.of(data.y())).plus(Terms.lowRank("L", Priors.factors(4)))))
        .hasMessageContaining("at most 3");
  }
}
