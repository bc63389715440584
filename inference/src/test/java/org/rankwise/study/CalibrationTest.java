package org.rankwise.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Scaling;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.prior.SmoothPrior;

class CalibrationTest {
  private static final Table X =
      Table.of(new double[][] {{100, 3}, {300, 1}, {0, 4}, {700, 1}, {200, 5}});
  private static final Model BLANK = Model.of(Table.of(new double[5][2])).scaling(Scaling.NONE);
  private static final Model LEVELS =
      BLANK.likelihood(Likelihoods.quasi(1)).plus(Terms.intercept(Priors.normal(1)));

  private static RankTest run(Calibration calibration, int replicates) {
    StudyResult result = StudyRunner.replicates(replicates).run(calibration.study());
    assertThat(result.failures()).isEmpty();
    return result.rankTest().orElseThrow();
  }

  private static void assertRefused(Model model, String... words) {
    assertThatThrownBy(() -> Calibration.of("").model("m", model))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void aCrawlingOrStuckKernelPassesFromTheTruthButNotFromScratch() {
    Calibration levels = Calibration.of("Levels").model("m", LEVELS);
    Mcmc crawling = Mcmc.mala().warmup(0).stepSize(0.01);
    Mcmc stuck = Mcmc.mala().warmup(0).stepSize(1000);
    assertThat(run(levels.kernel("crawling", crawling, 1).kernel("stuck", stuck, 1), 1000).passed())
        .isTrue();
    StudyResult cold =
        StudyRunner.replicates(40).run(levels.sampler("crawling", crawling, 8).study());
    assertThat(cold.rankTest().orElseThrow().passed()).isFalse();
    assertThat(cold.row("m", "crawling", "short of effective draws").mean()).isEqualTo(1);
  }

  @Test
  void choosingDataSetsKeepsTheRanksUniform() {
    Calibration chosen = Calibration.of("Levels").model("m", LEVELS, y -> y.get(0, 0) > 1.5);
    assertThat(run(chosen.kernel("nuts", Mcmc.nuts().warmup(20), 1), 500).passed()).isTrue();
    Calibration none =
        Calibration.of("Levels").model("m", LEVELS, y -> false).sampler("gibbs", Mcmc.gibbs());
    assertThat(StudyRunner.replicates(1).run(none.study()).table()).contains("failed", "usable");
  }

  @Test
  void aFrozenModelHasPreparedPredictorsAndAFixedRank() {
    Model model = Models.regression(X, Table.of(Rng.stream(1).normals(5, 2)));
    assertRefused(model, "scaled by its responses", "Calibration.frozen");
    double[] first =
        Matrices.column(
            Calibration.frozen(model).terms().get(1).predictors().orElseThrow().toMatrix(), 0);
    assertThat(Arrays.stream(first).sum()).isCloseTo(0, within(1e-12));
    assertThat(Matrices.dot(first, first)).isBetween(3.99, 5.01);
    Model large = Models.variables(Table.of(Rng.stream(1).normals(12, 12)));
    assertRefused(large.scaling(Scaling.NONE), "rank is searched for");
    assertThat(Calibration.frozen(large).toString()).contains("fixed at 8 columns");
    Calibration frozen = Calibration.of("Default").model("m", Calibration.frozen(model));
    assertThat(run(frozen.kernel("mala", Mcmc.mala().warmup(50), 10), 200).passed()).isTrue();
  }

  @Test
  void whatCannotBeDrawnOrRunIsRefused() {
    SmoothPrior flat = (matrix, gradient) -> 0;
    assertRefused(BLANK.plus(Terms.regression("B", X, flat)), "term B", "DrawablePrior");
    Model weighted = LEVELS.weights(Table.of(Matrices.filled(5, 2, 2)));
    assertRefused(weighted.likelihood(Likelihoods.gaussian()), "average 1");
    assertRefused(weighted.likelihood(Likelihoods.studentT(4, Noise.known(1))), "weighted");
    Calibration clipped = Calibration.of("").model("m", LEVELS.likelihood(Likelihoods.quasi(1, 2)));
    assertThatThrownBy(() -> clipped.sampler("gibbs", Mcmc.gibbs()).study())
        .hasMessageContainingAll("'m'", "cannot run");
    assertThatThrownBy(() -> clipped.kernel("gibbs", Mcmc.gibbs(), 1))
        .hasMessageContaining("not reversible");
    assertThatThrownBy(clipped::study).hasMessageContaining("samplers");
  }
}
