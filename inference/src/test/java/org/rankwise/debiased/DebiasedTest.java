package org.rankwise.debiased;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.tuning.SpectralNorm;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class DebiasedTest {
  private static final Debiased TIGHT =
      Debiased.estimator().solver(PosteriorMode.solver().tolerance(1e-10));
  private static final double LEVEL = 0.95;

  private static DMatrixRMaj signal(int rows, int columns, long seed) {
    return Dense.outer(
        Rng.stream(seed, 0).normals(rows, 2), Rng.stream(seed, 1).normals(columns, 2));
  }

  /**
   * Adds noise, and keeps each cell with a probability that rises along the rows from the least.
   */
  private static DMatrixRMaj observed(DMatrixRMaj signal, double sd, double least, long seed) {
    Rng rng = Rng.stream(seed, 2);
    DMatrixRMaj z = signal.copy();
    for (int cell = 0; cell < z.data.length; cell++) {
      double chance = least + 0.4 * (cell / z.numCols) / z.numRows;
      z.data[cell] = rng.nextDouble() < chance ? z.data[cell] + sd * rng.normal() : Double.NaN;
    }
    return z;
  }

  private static DMatrixRMaj weightedResiduals(DMatrixRMaj z, DMatrixRMaj fitted) {
    DMatrixRMaj residuals = z.createLike();
    for (int i = 0; i < z.numRows; i++) {
      long seen = Arrays.stream(Matrices.rows(z, i, i + 1).data).filter(Double::isFinite).count();
      for (int t = 0; t < z.numCols; t++) {
        double residual = z.get(i, t) - fitted.get(i, t);
        residuals.set(i, t, Double.isNaN(residual) ? 0 : residual * z.numCols / seen);
      }
    }
    return residuals;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void thePilotIsOptimalAndEachRowsResidualsAreOrthogonalToTheFactors(long seed) {
    DMatrixRMaj z = observed(signal(50, 40, seed), 0.5, 0.4, seed);
    TwoPassFit fit = (TwoPassFit) TIGHT.fit(Table.of(z));
    double lambda = fit.tuning().get("lambda");
    double[] values = Dense.svd(weightedResiduals(z, fit.pilot().fitted().mean())).values();
    assertThat(fit.rank(Models.LATENT)).isEqualTo(2);
    assertThat(Arrays.copyOf(values, 2))
        .containsExactly(new double[] {lambda, lambda}, within(1e-6));
    assertThat(values[2]).isLessThan(lambda);
    DMatrixRMaj products =
        Dense.times(weightedResiduals(z, fit.fitted().mean()), fit.passes.factors);
    assertThat(CommonOps_DDRM.elementMaxAbs(products)).isLessThan(1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 8})
  void withNoHolesTheEstimateIsTheTruncatedSvdWhateverLambda(double lambda) {
    DMatrixRMaj z = observed(signal(30, 20, 4), 0.5, 1, 4);
    DebiasedFit fit = TIGHT.lambda(lambda).rank(2).fit(Table.of(z));
    Svd svd = Dense.svd(z).truncated(2);
    DMatrixRMaj expected =
        Dense.outer(Matrices.scaleColumns(svd.left(), svd.values()), svd.right());
    assertThat(fit.cells().mean().data).containsExactly(expected.data, within(1e-7));
    double noise = (Matrices.dot(z, z) - Matrices.dot(svd.values(), svd.values())) / (28 * 18);
    double leverage =
        StatUtils.sumSq(Matrices.rows(svd.left(), 3, 4).data)
            + StatUtils.sumSq(Matrices.rows(svd.right(), 5, 6).data);
    Summary cell = fit.cells().summary(3, 5, LEVEL);
    assertThat(cell.sd()).isCloseTo(Math.sqrt(noise * leverage), within(1e-7));
    assertThat(cell.upper() - cell.estimate()).isCloseTo(1.959964 * cell.sd(), within(1e-6));
    assertThat(fit.imputed().summary(3, 5, LEVEL).sd())
        .isCloseTo(Math.sqrt(noise * (1 + leverage)), within(1e-7));
  }

  @Test
  void thePilotVanishesExactlyFromTheWeightedNormOn() {
    DMatrixRMaj z = observed(signal(30, 20, 5), 0.5, 0.5, 5);
    DMatrixRMaj weighted = weightedResiduals(z, z.createLike());
    double norm = Dense.svd(weighted).values()[0];
    DebiasedFit none = TIGHT.lambda(1.001 * norm).fit(Table.of(z));
    assertThat(none.rank(Models.LATENT)).isZero();
    assertThat(none.row(0, LEVEL).sd()).isNaN();
    assertThat(none.warnings()).anyMatch(text -> text.contains("No factor"));
    assertThat(TIGHT.lambda(0.999 * norm).fit(Table.of(z)).rank(Models.LATENT)).isOne();
    assertThat(SpectralNorm.of(new Cells(Table.of(weighted)), weighted.data))
        .isCloseTo(norm, within(1e-6));
  }

  @Test
  void oneShareInEveryRowGivesTheUnweightedFitWithThatShareOfLambda() {
    DMatrixRMaj z = observed(signal(30, 20, 6), 0.5, 1, 6);
    for (int i = 0; i < 30; i++) {
      for (int t : Arrays.copyOf(Rng.stream(6, i).permutation(20), 8)) {
        z.set(i, t, Double.NaN);
      }
    }
    Model plain =
        Model.of(Table.of(z))
            .likelihood(Likelihoods.gaussian(Noise.known(1)))
            .plus(Terms.lowRank("L", Priors.nuclearNorm(0.6 * 9)));
    assertThat(TIGHT.lambda(9).fit(Table.of(z)).pilot().fitted().mean().data)
        .containsExactly(
            PosteriorMode.solver().tolerance(1e-10).fit(plain).fitted().mean().data, within(1e-6));
  }

  @Test
  void theBasisOfThePilotsLoadingsDoesNotMatterAndBothFormsOfAMeanAgree() {
    Observed data = new Observed(Table.of(observed(signal(30, 20, 7), 0.5, 0.5, 7)), "observed");
    DMatrixRMaj loadings = Rng.stream(7, 0).normals(30, 2);
    TwoPasses mixed = new TwoPasses(data, Dense.times(loadings, Rng.stream(1).normals(2, 2)));
    NormalEstimate block =
        new TwoPasses(data, loadings).block(new int[] {1, 2, 3}, new int[] {0, 5});
    NormalEstimate average = mixed.average((i, t) -> i >= 1 && i <= 3 && (t == 0 || t == 5));
    assertThat(average.value()).isCloseTo(block.value(), within(1e-9));
    assertThat(average.variance()).isCloseTo(block.variance(), within(1e-9));
  }

  @Test
  void scaleALargeMeanAndExactDataNeedNoCare() {
    DMatrixRMaj signal = signal(50, 40, 8);
    DMatrixRMaj z = observed(signal, 0.3, 0.5, 8);
    Summary plain = Debiased.estimator().fit(Table.of(z)).row(2, LEVEL);
    Summary scaled = Debiased.estimator().fit(Table.of(Matrices.scaled(z, 1e-8))).row(2, LEVEL);
    assertThat(scaled.upper() * 1e8).isCloseTo(plain.upper(), within(1e-5));
    CommonOps_DDRM.add(z, 1000);
    DebiasedFit shifted = Debiased.estimator().fit(Table.of(z));
    assertThat(shifted.rank(Models.LATENT)).isEqualTo(3);
    assertThat(shifted.row(2, LEVEL).estimate() - 1000).isCloseTo(plain.estimate(), within(0.3));
    DebiasedFit exact = Debiased.estimator().fit(Table.of(observed(signal, 0, 0.6, 8)));
    assertThat(exact.rank(Models.LATENT)).isEqualTo(2);
    assertThat(exact.cells().mean().data).containsExactly(signal.data, within(1e-3));
  }

  @Test
  void adoptionIsRefusedWithTheReason() {
    DMatrixRMaj z = observed(signal(30, 30, 9), 0.5, 1, 9);
    DMatrixRMaj treated = z.createLike();
    IntStream.range(18, 30).forEach(t -> treated.set(7, t, 1));
    assertThatThrownBy(() -> TIGHT.effects(Table.of(z), Table.of(treated)))
        .hasMessageContainingAll("never switches off", "at random over time");
    IntStream.range(26, 30).forEach(t -> z.set(7, t, Double.NaN));
    assertThatThrownBy(() -> TIGHT.fit(Table.of(z)))
        .hasMessageContainingAll("Row '8'", "after column '26'", "adoption");
    DMatrixRMaj staggered = observed(signal(30, 30, 9), 0.5, 0.8, 9);
    IntStream.range(0, 15)
        .forEach(i -> IntStream.range(26 - i, 30).forEach(t -> staggered.set(i, t, Double.NaN)));
    assertThatThrownBy(() -> TIGHT.alphas(Table.of(staggered))).hasMessageContaining("adoption");
  }

  @Test
  void randomHolesAreNeitherRefusedNorCalledRuns() {
    for (long seed = 0; seed < 100; seed++) {
      Observed data =
          new Observed(Table.of(observed(signal(20, 25, seed), 1, 0.55, seed)), "observed");
      HolePattern.refuseAdoption(data);
      assertThat(HolePattern.clumping(data)).isEmpty();
    }
  }

  @Test
  void brokenAssumptionsAreNamed() {
    DMatrixRMaj z = observed(signal(60, 40, 10), 0.3, 1, 10);
    IntStream.range(0, 60)
        .forEach(i -> IntStream.range(0, 6).forEach(t -> z.set(i, 1 + i % 30 + t, Double.NaN)));
    double[] scales = IntStream.range(0, 40).mapToDouble(t -> t % 2 == 0 ? 1 : 10).toArray();
    assertThat(
            Debiased.estimator().rank(2).fit(Table.of(Matrices.scaleColumns(z, scales))).warnings())
        .anyMatch(text -> text.contains("in runs"))
        .anyMatch(text -> text.contains("one variance"));
    IntStream.range(1, 60).forEach(i -> z.set(i, 20, Double.NaN));
    assertThatThrownBy(() -> TIGHT.rank(2).fit(Table.of(z)))
        .hasMessageContaining("Column '21' has 1 observed");
  }

  @Test
  void withNoHolesThePublishedAlphasAreCrossSectionalResidualsOfTheMeans() {
    DMatrixRMaj z = observed(signal(40, 30, 11), 0.5, 1, 11);
    DMatrixRMaj centred = AlphaRegression.centred(Matrices.transpose(z));
    DMatrixRMaj b = Dense.svd(centred).truncated(2).right();
    DMatrixRMaj means = Matrices.scaled(CommonOps_DDRM.sumRows(z, null), 1 / 30.0);
    DMatrixRMaj premia = new DMatrixRMaj(2, 1);
    CommonOps_DDRM.solve(AlphaRegression.centred(b), means, premia);
    Dense.addTimes(-1, b, premia, means);
    AlphaTests published = TIGHT.rank(2).publishedAlphas(Table.of(z));
    AlphaTests refined = TIGHT.rank(2).alphas(Table.of(z));
    for (int i = 0; i < 40; i++) {
      Summary alpha = published.alpha(i, LEVEL);
      assertThat(alpha.estimate()).isCloseTo(means.get(i), within(1e-7));
      assertThat(refined.alpha(i, LEVEL).estimate())
          .isCloseTo(alpha.estimate(), within(0.2 * alpha.sd()));
    }
  }

  @ParameterizedTest
  @EnumSource(AlphaTests.Alternative.class)
  void discoveriesFollowTheStepUpRule(AlphaTests.Alternative alternative) {
    DMatrixRMaj signal = signal(80, 60, 12);
    Arrays.setAll(
        signal.data,
        cell -> signal.data[cell] + (cell / 60 % 4 == 0 ? (cell / 60 - 38) / 60.0 : 0));
    AlphaTests tests = Debiased.estimator().alphas(Table.of(observed(signal, 0.5, 0.5, 12)));
    double[] p = tests.pValues(alternative);
    double screen = -Math.log(Math.log(60)) * Math.sqrt(Math.log(80));
    double[] sorted =
        IntStream.range(0, 80)
            .filter(
                i ->
                    alternative != AlphaTests.Alternative.POSITIVE_SCREENED
                        || tests.alpha(i, LEVEL).estimate() > screen * tests.alpha(i, LEVEL).sd())
            .mapToDouble(i -> p[i])
            .sorted()
            .toArray();
    int last =
        IntStream.range(0, sorted.length)
            .filter(k -> sorted[k] <= 0.1 * (k + 1) / sorted.length)
            .max()
            .orElseThrow();
    assertThat(tests.discoveries(alternative, 0.1))
        .containsExactly(IntStream.range(0, 80).filter(i -> p[i] <= sorted[last]).toArray())
        .contains(76);
  }
}
