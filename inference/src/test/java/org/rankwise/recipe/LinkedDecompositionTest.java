package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rankwise.mode.Fixtures.assertNuclearOptimum;
import static org.rankwise.mode.Fixtures.gap;
import static org.rankwise.mode.Fixtures.lowRank;
import static org.rankwise.mode.Fixtures.observe;
import static org.rankwise.mode.Fixtures.read;
import static org.rankwise.mode.Fixtures.relativeError;
import static org.rankwise.mode.Fixtures.residual;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Modules;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.linked.EvbShrinkage;
import org.rankwise.recipe.support.RecipeTerms;

class LinkedDecompositionTest {
  private static final PosteriorMode TIGHT = PosteriorMode.solver().tolerance(1e-10);
  private static final Partition ROWS = Partition.of(List.of("1", "2"), 40, 30);
  private static final Partition COLUMNS = Partition.of(List.of("1", "2"), 35, 25);

  private final Rng rng = Rng.stream(2);

  private static Model single(DMatrixRMaj matrix) {
    return Models.linked(Table.of(matrix), List.of(Terms.lowRank("L", Priors.factors())));
  }

  private static Model grid(DMatrixRMaj matrix) {
    return Models.linked(Table.of(matrix).withSets(ROWS, COLUMNS), List.of());
  }

  private static Map<String, Integer> ranks(Fit fit) {
    return RecipeTerms.lowRank(fit.model()).stream()
        .map(Term::name)
        .filter(name -> fit.rank(name) > 0)
        .collect(Collectors.toMap(name -> name, fit::rank));
  }

  /** Rank 2 everywhere, and rank 1 on the first block. */
  private DMatrixRMaj gridSignal() {
    DMatrixRMaj signal = lowRank(70, 60, 2, rng);
    DMatrixRMaj own = signal.createLike();
    CommonOps_DDRM.insert(lowRank(40, 35, 1, rng), own, 0, 0);
    return CommonOps_DDRM.add(signal, own, null);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-6, 1e6})
  void oneMatrixMatchesTheTheoremsAtAnyScale(double scale) {
    Estimate fit =
        Recipe.evb().fit(single(Matrices.scaled(read("ev-bidifac/single-x.csv"), scale)));
    DMatrixRMaj summary = read("ev-bidifac/single-summary.csv");
    double sd = fit.noise().mean().get(0) / scale;
    assertThat(sd * sd).isCloseTo(summary.get(1, 0), within(1e-6));
    assertThat(sd * new EvbShrinkage(200, 50).threshold(1))
        .isCloseTo(summary.get(1, 3), within(1e-6));
    assertThat(fit.rank("L")).isEqualTo(4);
    assertThat(Dense.svd(Matrices.scaled(fit.fitted().mean(), 1 / scale)).values())
        .containsExactly(
            Matrices.column(read("ev-bidifac/single-singular-values.csv"), 3), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-6, 1e6})
  void gridMatchesTheTheoremsAtAnyScale(double scale) {
    Estimate fit =
        Recipe.evBidifac()
            .solver(TIGHT)
            .fit(grid(Matrices.scaled(read("ev-bidifac/linked-x.csv"), scale)));
    assertThat(fit.converged()).isTrue();
    assertThat(fit.warnings()).isEmpty();
    assertThat(
            gap(
                Matrices.scaled(fit.fitted().mean(), 1 / scale),
                read("ev-bidifac/linked-signal-theorem.csv")))
        .isLessThan(1e-6);
    for (int block = 0; block < 4; block++) {
      assertThat(Math.pow(fit.noise().mean().get(block % 2, 35 * (block / 2)) / scale, 2))
          .isCloseTo(read("ev-bidifac/linked-sigma2.csv").get(block, 1), within(1e-6));
    }
    List<String> names =
        List.of("1+2:1+2", "1+2:1", "1+2:2", "1:1+2", "2:1+2", "1:1", "1:2", "2:1", "2:2");
    DMatrixRMaj modules = read("ev-bidifac/linked-modules.csv");
    for (int k = 0; k < names.size(); k++) {
      DMatrixRMaj module = Matrices.scaled(fit.term(names.get(k)).mean(), 1 / scale);
      assertThat(fit.rank(names.get(k))).isEqualTo((int) modules.get(k, 6));
      assertThat(Matrices.dot(module, module)).isCloseTo(modules.get(k, 7), withinPercentage(1e-4));
    }
  }

  /**
   * At the optimum the residual has spectral norm lambda on each module, and is aligned with it.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCompressedFitIsOptimalForTheWholeTable(boolean wide) {
    DMatrixRMaj signal = lowRank(150, 20, 2, rng);
    DMatrixRMaj own = signal.createLike();
    CommonOps_DDRM.insert(lowRank(90, 20, 1, rng), own, 0, 0);
    DMatrixRMaj tall = observe(CommonOps_DDRM.add(signal, own, null), 1, 0, rng);
    Partition views = Partition.of(List.of("long", "short", "other"), 90, 15, 45);
    Partition samples = Partition.of(List.of("samples"), 20);
    Table y =
        wide
            ? Table.of(Matrices.transpose(tall)).withSets(samples, views)
            : Table.of(tall).withSets(views, samples);

    Estimate fit =
        Recipe.bidifac()
            .solver(TIGHT)
            .fit(Models.linked(y, List.of()).likelihood(Likelihoods.gaussian(Noise.known(1))));

    DMatrixRMaj residual = CommonOps_DDRM.subtract(y.toMatrix(), fit.fitted().mean(), null);
    assertThat(ranks(fit)).hasSizeGreaterThan(1);
    for (Term module : RecipeTerms.lowRank(fit.model())) {
      Scope rows = Scope.ofRows(module, y);
      Scope columns = Scope.ofColumns(module, y);
      double lambda = Math.sqrt(rows.size()) + Math.sqrt(columns.size());
      DMatrixRMaj part = columns.mask(Matrices.transpose(rows.mask(residual.copy())));
      DMatrixRMaj matrix = fit.term(module.name()).mean();
      assertThat(Dense.svd(part).values()[0]).isLessThan(lambda + 1e-6);
      assertThat(Matrices.dot(residual, matrix))
          .isCloseTo(lambda * Arrays.stream(Dense.svd(matrix).values()).sum(), within(1e-4));
    }
  }

  @Test
  void shrinkageIsTheProximalStepOfItsPenalty() {
    EvbShrinkage prior = new EvbShrinkage(200, 50);
    for (double d : new double[] {10, 23, 23.5, 30, 200}) {
      DoubleUnaryOperator cost = s -> prior.penalty(new double[] {s}) + (d - s) * (d - s) / 2;
      double chosen = d > prior.threshold(1) ? prior.shrink(new double[] {d}, 1)[0] : 0;
      assertThat(
              IntStream.rangeClosed(0, 2000)
                  .mapToDouble(k -> cost.applyAsDouble(k * d / 2000))
                  .min()
                  .orElseThrow())
          .isBetween(cost.applyAsDouble(chosen) - 1e-9, cost.applyAsDouble(chosen) + 0.01);
    }
  }

  @Test
  void pureNoiseAndConstantDataHaveRankZero() {
    Estimate fit = Recipe.evBidifac().fit(grid(observe(new DMatrixRMaj(70, 60), 3, 0.1, rng)));
    assertThat(ranks(fit)).isEmpty();
    // Four standard errors of the sd of the smallest block's 675 cells.
    assertThat(Arrays.stream(fit.noise().mean().data)).allMatch(sd -> Math.abs(sd - 3) < 0.33);
    Estimate constant =
        Recipe.evBidifac().fit(grid(Matrices.filled(70, 60, 0.1)).plus(Terms.rowEffects()));
    assertThat(ranks(constant)).isEmpty();
    assertThat(constant.warnings()).anyMatch(warning -> warning.contains("Nothing varies"));
    assertThat(gap(constant.fitted().mean(), Matrices.filled(70, 60, 0.1))).isLessThan(1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2})
  void noiseFreeDataAreRecoveredWithAWarning(double hidden) {
    DMatrixRMaj signal = gridSignal();
    Estimate fit = Recipe.evBidifac().fit(grid(observe(signal, 0, hidden, rng)));
    assertThat(fit.converged()).isTrue();
    assertThat(gap(fit.fitted().mean(), signal)).isLessThan(1e-4);
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("no noise"));
  }

  /**
   * Centring rows of so tall a matrix leaves a zero singular value, which is no sign of low rank.
   */
  @Test
  void centringAndConstantFeaturesDoNotHideTheNoise() {
    DMatrixRMaj y = observe(lowRank(400, 12, 2, rng), 1, 0, rng);
    Estimate byRows = Recipe.evb().fit(single(y).plus(Terms.rowEffects()));
    Matrices.setColumn(y, 3, Matrices.filled(400, 1, 0.7).data);
    Estimate byColumns = Recipe.evb().fit(single(y).plus(Terms.intercept()));
    for (Estimate fit : List.of(byRows, byColumns)) {
      assertThat(fit.rank("L")).isEqualTo(2);
      assertThat(fit.noise().mean().get(0)).isCloseTo(1, within(0.05));
    }
  }

  @Test
  void holesLeaveRanksNoiseAndLevelsIntact() {
    DMatrixRMaj signal = Matrices.scaled(gridSignal(), 3);
    Dense.addOuter(10, rng.normals(70, 1), Matrices.filled(60, 1, 1), signal);
    Estimate fit =
        Recipe.evBidifac()
            .fit(
                grid(observe(signal, 1, 0.25, rng))
                    .scaling(Scaling.CENTER)
                    .plus(Terms.rowEffects()));
    assertThat(fit.converged()).isTrue();
    assertThat(fit.rank("1+2:1+2")).isEqualTo(2);
    assertThat(fit.rank("1:1")).isOne();
    assertThat(Arrays.stream(fit.noise().mean().data)).allMatch(sd -> Math.abs(sd - 1) < 0.2);
    // About 400 parameters from 3150 cells of unit noise.
    assertThat(relativeError(fit.fitted().mean(), signal) * Matrices.dot(signal, signal) / 4200)
        .isLessThan(0.25);
  }

  @Test
  void absentBlocksAndWholeLinesAreImputedFromSharedModules() {
    DMatrixRMaj signal = Matrices.scaled(lowRank(70, 60, 2, rng), 2);
    DMatrixRMaj y = observe(signal, 1, 0, rng);
    CommonOps_DDRM.insert(Matrices.filled(30, 25, Double.NaN), y, 40, 35);
    CommonOps_DDRM.insert(Matrices.filled(4, 35, Double.NaN), y, 0, 0);
    Estimate fit = Recipe.evBidifac().fit(grid(y));
    assertThat(fit.converged()).isTrue();
    for (int[] part : new int[][] {{40, 70, 35, 60}, {0, 4, 0, 35}}) {
      assertThat(
              relativeError(
                  CommonOps_DDRM.extract(fit.imputed().mean(), part[0], part[1], part[2], part[3]),
                  CommonOps_DDRM.extract(signal, part[0], part[1], part[2], part[3])))
          .isLessThan(0.1);
    }
  }

  @Test
  void bidifacMeetsTheOptimalityConditionsOfEveryModule() {
    Model model =
        grid(observe(gridSignal(), 2, 0.1, rng)).likelihood(Likelihoods.gaussian(Noise.known(4)));
    Estimate fit = Recipe.bidifac().solver(TIGHT).fit(model);
    for (Term module : fit.model().terms()) {
      int[] rows = Scope.ofRows(module, model.responses()).indices();
      int[] columns = Scope.ofColumns(module, model.responses()).indices();
      UnaryOperator<DMatrixRMaj> part =
          whole -> CommonOps_DDRM.extract(whole, rows, rows.length, columns, columns.length, null);
      assertNuclearOptimum(
          part.apply(residual(fit)),
          part.apply(fit.term(module.name()).mean()),
          2 * (Math.sqrt(rows.length) + Math.sqrt(columns.length)));
    }
  }

  @Test
  void searchFindsPlantedModulesAmongTooManyToList() {
    Partition rows = Partition.of(List.of("a", "b", "c", "d", "e"), 30, 30, 30, 30, 30);
    Partition columns = Partition.of(List.of("x", "y", "z"), 25, 25, 25);
    Table frame = Table.of(new DMatrixRMaj(150, 75)).withSets(rows, columns);
    List<Term> planted =
        List.of(
            Modules.of(List.of("a", "c", "d"), List.of("x", "z")),
            Modules.of(List.of("b", "e"), List.of("x", "y", "z")),
            Modules.of(List.of("c"), List.of("y")));
    DMatrixRMaj y = rng.normals(150, 75);
    planted.forEach(
        module ->
            Dense.addOuter(
                1,
                Scope.ofRows(module, frame).mask(rng.normals(150, 1)),
                Scope.ofColumns(module, frame).mask(rng.normals(75, 1)),
                y));
    assertThat(Modules.canEnumerate(frame)).isFalse();
    Estimate fit =
        Recipe.evBidifac().fit(Models.linked(Table.of(y).withSets(rows, columns), List.of()));
    assertThat(ranks(fit)).isEqualTo(Map.of("a+c+d:x+z", 1, "b+e:x+y+z", 1, "c:y", 1));
  }

  @Test
  void dependentLoadingsAreReported() {
    Table y = Table.of(lowRank(70, 60, 1, rng)).withSets(ROWS, Partition.of(List.of("all"), 60));
    List<Term> separate =
        List.of(Modules.of(List.of("1"), List.of("all")), Modules.of(List.of("2"), List.of("all")));
    assertThat(Recipe.evBidifac().fit(Models.linked(y, separate)).warnings())
        .anyMatch(warning -> warning.contains("loadings in column set 'all'"));
  }

  @Test
  void statedFactorsCapTheRankAndUnfitModelsAreRefused() {
    Model model = single(read("ev-bidifac/single-x.csv"));
    assertThat(
            Recipe.evb().fit(model.mapTerms(term -> term.withPrior(Priors.factors(2)))).rank("L"))
        .isEqualTo(2);
    assertThatThrownBy(() -> Recipe.evb().fit(model.likelihood(Likelihoods.studentT())))
        .hasMessageContaining("Gaussian");
    Model twins = model.plus(Terms.lowRank("again", Priors.factors()));
    assertThatThrownBy(() -> Recipe.evb().fit(twins)).hasMessageContaining("ev-bidifac");
    assertThatThrownBy(() -> Recipe.evBidifac().fit(twins)).hasMessageContaining("same blocks");
    Table repeated = model.responses().blank().allowRepeats().add(0, 0, 1).add(0, 0, 2).build();
    assertThatThrownBy(() -> Recipe.evb().fit(model.responses(repeated)))
        .hasMessageContaining("repeats");
  }
}
