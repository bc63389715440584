package org.rankwise.mode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.mode.Fixtures.assertNuclearOptimum;
import static org.rankwise.mode.Fixtures.gap;
import static org.rankwise.mode.Fixtures.lowRank;
import static org.rankwise.mode.Fixtures.observe;
import static org.rankwise.mode.Fixtures.read;
import static org.rankwise.mode.Fixtures.residual;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.ProximalPrior;
import org.rankwise.prior.Scale;

class PosteriorModeTest {
  private static final PosteriorMode TIGHT = PosteriorMode.solver().tolerance(1e-10);
  private static final Table HOLED = Table.of(read("soft-impute/x.csv"));

  private final Rng rng = Rng.stream(1);

  private static Model unitNoise(Table y) {
    return Model.of(y).likelihood(Likelihoods.gaussian(Noise.known(1)));
  }

  private static Model completion(Table y, Prior prior) {
    return unitNoise(y).plus(Terms.lowRank("L", prior));
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "6, 1", "20, 2"})
  void matchesSoftImputeWithEitherDecomposition(int lambda, int line) {
    DMatrixRMaj summary = read("soft-impute/summary.csv");
    for (PosteriorMode solver : List.of(TIGHT, TIGHT.fullDecompositions())) {
      Estimate fit = solver.fit(completion(HOLED, Priors.nuclearNorm(lambda)));
      assertThat(fit.converged()).isTrue();
      assertThat(gap(fit.fitted().mean(), read("soft-impute/fit-lambda" + lambda + ".csv")))
          .isLessThan(1e-6);
      assertThat(fit.rank("L")).isEqualTo((int) summary.get(line, 0));
      assertThat(fit.objective()).isCloseTo(summary.get(line, 1), within(1e-6));
    }
  }

  /** Lock's Corollary 4: factors of variance 1 / lambda have the nuclear norm's mode. */
  @Test
  void modeUnderNormalFactorsIsTheNuclearNormSolution() {
    Estimate fit = TIGHT.fit(completion(HOLED, Priors.fixedFactors(10, 1.0 / 6)));
    assertThat(gap(fit.fitted().mean(), read("soft-impute/fit-lambda6.csv"))).isLessThan(1e-6);
    assertThat(fit.objective()).isCloseTo(read("soft-impute/summary.csv").get(1, 1), within(1e-6));
  }

  @Test
  void pathStartsAtRankZeroAndReachesTheColdSolutions() {
    double largest = read("soft-impute/summary.csv").get(0, 3);
    List<Estimate> path =
        TIGHT
            .path(
                DoubleStream.of(largest * (1 + 1e-7), largest * (1 - 1e-7), 20, 6)
                    .mapToObj(lambda -> completion(HOLED, Priors.nuclearNorm(lambda)))
                    .toList())
            .toList();
    assertThat(path).extracting(fit -> fit.rank("L")).containsExactly(0, 1, 4, 4);
    assertThat(path.get(0).components("L").values()).isEmpty();
    assertThat(path.get(0).fitted().mean().data).containsOnly(0);
    assertThat(gap(path.get(3).fitted().mean(), read("soft-impute/fit-lambda6.csv")))
        .isLessThan(1e-6);
  }

  /** A value barely above the edge of pure noise is the one that subspace iteration misses. */
  @Test
  void findsASingularValueJustAboveTheThreshold() {
    DMatrixRMaj noise = rng.normals(120, 150);
    double[] values = Dense.svd(noise).values();
    Estimate fit = TIGHT.fit(completion(Table.of(noise), Priors.nuclearNorm(values[0] - 1e-3)));
    assertThat(fit.spectrum("L")).containsExactly(new double[] {1e-3}, within(1e-8));
  }

  @Test
  void rankConstraintTruncatesTheSvdAndCompletesNoiseFreeData() {
    DMatrixRMaj full = rng.normals(40, 30);
    Svd best = Dense.svd(full).truncated(3);
    assertThat(
            gap(
                TIGHT.fit(completion(Table.of(full), Priors.rankAtMost(3))).fitted().mean(),
                Dense.outer(Matrices.scaleColumns(best.left(), best.values()), best.right())))
        .isLessThan(1e-6);
    DMatrixRMaj signal = lowRank(40, 30, 2, rng);
    Table holed = Table.of(observe(signal, 0, 0.3, rng));
    Estimate fit = PosteriorMode.solver().fit(completion(holed, Priors.rankAtMost(2)));
    assertThat(fit.converged()).isTrue();
    assertThat(gap(fit.fitted().mean(), signal)).isLessThan(1e-6);
    assertThat(TIGHT.fit(completion(holed, Priors.rankAtMost(0))).rank("L")).isZero();
  }

  /** The hidden shares give full tiles and listed ones; the latter also get repeats. */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.88})
  void linkedTermsMeetTheOptimalityConditions(double hidden) {
    DMatrixRMaj x = rng.normals(50, 4);
    DMatrixRMaj signal = lowRank(50, 40, 2, rng);
    Dense.addTimes(1, x, lowRank(4, 40, 1, rng), signal);
    Table once =
        Table.of(observe(signal, 1, hidden, rng))
            .withSets(
                Partition.of(List.of("a", "b"), 30, 20), Partition.of(List.of("c", "d"), 15, 25));
    TableBuilder builder = once.blank().allowRepeats();
    once.forEach(
        (i, j, value) ->
            builder.add(i, j, value).add(i, j, hidden > 0.5 && i == j ? value + 1 : Double.NaN));
    Estimate fit =
        TIGHT.fit(
            completion(builder.build(), Priors.nuclearNorm(6))
                .plus(Terms.intercept())
                .plus(Terms.rowEffects())
                .plus(Terms.regression("B", Table.of(x), Priors.nuclearNorm(20)))
                .plus(Terms.lowRank("own", Priors.nuclearNorm(3)).on(List.of("b"), List.of("d"))));
    assertThat(fit.converged()).isTrue();
    DMatrixRMaj residual = residual(fit);
    assertNuclearOptimum(residual, fit.term("L").mean(), 6);
    assertNuclearOptimum(Dense.inner(x, residual), fit.term("B").mean(), 20);
    assertNuclearOptimum(
        CommonOps_DDRM.extract(residual, 30, 50, 15, 40),
        CommonOps_DDRM.extract(fit.term("own").mean(), 30, 50, 15, 40),
        3);
    assertThat(CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.sumRows(residual, null)))
        .isLessThan(1e-6);
    assertThat(CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.sumCols(residual, null)))
        .isLessThan(1e-6);
    assertThat(PosteriorMode.solver().start(fit).fit(fit.model()).iterations()).isEqualTo(2);
  }

  /**
   * Too large to form, so the last check is by Lanczos; its empty rows change no singular value.
   */
  @Test
  void largeSparseTableFindsTheValueJustAboveTheThreshold() {
    DMatrixRMaj core = observe(new DMatrixRMaj(150, 140), 1, 0.8, rng);
    List<String> names = IntStream.range(0, 3000).mapToObj(Integer::toString).toList();
    TableBuilder builder = Table.builder(names, names);
    Table.of(core).forEach((i, j, value) -> builder.add(20 * i, 20 * j, value));
    Arrays.setAll(core.data, k -> Double.isNaN(core.data[k]) ? 0 : core.data[k]);
    double largest = Dense.svd(core).values()[0];
    Table y = builder.build();
    PosteriorMode solver = PosteriorMode.solver();
    assertThat(solver.fit(completion(y, Priors.nuclearNorm(largest * 0.9999))).rank("L")).isOne();
    assertThat(solver.fit(completion(y, Priors.nuclearNorm(largest * 1.0001))).rank("L")).isZero();
  }

  @Test
  void smoothPriorGivesRidgeRegression() {
    DMatrixRMaj x = rng.normals(30, 5);
    DMatrixRMaj y = rng.normals(30, 3);
    DMatrixRMaj gram = Dense.gram(x);
    Matrices.addToDiagonal(gram, 100);
    Estimate fit =
        TIGHT.fit(
            unitNoise(Table.of(y)).plus(Terms.regression("B", Table.of(x), Priors.normal(0.1))));
    assertThat(fit.converged()).isTrue();
    assertThat(
            gap(fit.term("B").mean(), Dense.solveCholesky(Dense.cholesky(gram), Dense.inner(x, y))))
        .isLessThan(1e-8);
  }

  /** Laplace entries, which no built-in prior offers. */
  private record Laplace(Scale scale) implements ProximalPrior {
    @Override
    public double penalty(DMatrixRMaj matrix) {
      return CommonOps_DDRM.elementSumAbs(matrix);
    }

    @Override
    public DMatrixRMaj prox(DMatrixRMaj target, double step) {
      return CommonOps_DDRM.apply(
          target, v -> Math.signum(v) * Math.max(0, Math.abs(v) - step), null);
    }
  }

  @Test
  void ownProximalPriorIsScaled() {
    Table y = Table.of(new double[][] {{3, -0.4}, {Double.NaN, -2}});
    Estimate fit = TIGHT.fit(completion(y, new Laplace(Scale.fixed(2))));
    assertThat(fit.term("L").mean().data)
        .containsExactly(new double[] {2.5, 0, 0, -1.5}, within(1e-9));
  }

  /** Counts with a log link, whose curvature has no bound. */
  private record Poisson(Noise noise) implements SmoothLikelihood {
    @Override
    public double logDensity(double observed, double mean, double variance) {
      return observed * mean - Math.exp(mean);
    }

    @Override
    public double meanSlope(double observed, double mean, double variance) {
      return observed - Math.exp(mean);
    }

    @Override
    public double sample(double mean, double variance, UniformRandomProvider random) {
      throw new UnsupportedOperationException();
    }
  }

  @Test
  void otherLikelihoodsReachTheirScoreEquations() {
    Table counts = Table.of(new double[][] {{900, 1}, {1100, 2}, {1000, 6}});
    Estimate rates =
        PosteriorMode.solver()
            .fit(Model.of(counts).likelihood(new Poisson(Noise.known(1))).plus(Terms.intercept()));
    assertThat(rates.converged()).isTrue();
    assertThat(rates.term(Terms.INTERCEPT).mean().data)
        .containsExactly(new double[] {Math.log(1000), Math.log(3)}, within(1e-4));
    Estimate robust =
        TIGHT.fit(
            completion(HOLED, Priors.nuclearNorm(5))
                .likelihood(Likelihoods.studentT(4, Noise.known(1))));
    assertNuclearOptimum(
        CommonOps_DDRM.apply(residual(robust), r -> 5 * r / (4 + r * r), null),
        robust.term("L").mean(),
        5);
  }

  @Test
  void objectiveNeverRisesAndTheCapIsReported() {
    Model model = completion(HOLED, Priors.nuclearNorm(2)).plus(Terms.rowEffects());
    List<Estimate> capped =
        IntStream.rangeClosed(1, 40).mapToObj(cap -> TIGHT.maxIterations(cap).fit(model)).toList();
    assertThat(capped).extracting(fit -> -fit.objective()).isSorted();
    assertThat(capped).noneMatch(Estimate::converged);
    assertThat(capped.get(2).warnings()).anyMatch(warning -> warning.contains("after 3 sweeps"));
  }

  @Test
  void refusalsNameTheEnginesThatCan() {
    Model penalised = completion(HOLED, Priors.rankAtMost(2));
    assertThatThrownBy(() -> Mcmc.nuts().fit(penalised)).hasMessageContaining("can: map.");
    assertThatThrownBy(() -> Mcmc.gibbs().fit(penalised.likelihood(Likelihoods.gaussian())))
        .hasMessageContaining("map, once the noise");
    assertThatThrownBy(() -> TIGHT.fit(completion(HOLED, Priors.factors())))
        .hasMessageContaining("can: gibbs");
    assertThatThrownBy(() -> TIGHT.fit(Models.completion(HOLED)))
        .hasMessageContaining("learned variance");
    assertThatThrownBy(
            () ->
                TIGHT.fit(completion(Table.of(new double[][] {{1e200, 1}}), Priors.rankAtMost(1))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Infinity");
  }

  @Test
  void cancellingStopsTheDescent() {
    AtomicLong sweeps = new AtomicLong();
    Progress impatient =
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {
            sweeps.set(done);
          }

          @Override
          public boolean isCancelled() {
            return sweeps.get() == 3;
          }
        };
    assertThatThrownBy(
            () -> TIGHT.progress(impatient).fit(completion(HOLED, Priors.nuclearNorm(2))))
        .isInstanceOf(CancellationException.class);
  }
}
