package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.compare.Comparison;
import org.rankwise.compare.Loo;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.method.Method;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Sides;
import org.rankwise.variational.VariationalBayes;

/** Whatever is no sampler either honours each part of the model language or refuses it by name. */
class OpenLanguageTest {
  private static final int ROWS = 24;
  private static final int COLUMNS = 4;
  private static final double LIMIT = -0.3;
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
  private static final Likelihood UNIT = Likelihoods.gaussian(Noise.known(1));
  private static final Table NOISE = Table.of(Rng.stream(1).normals(ROWS, COLUMNS));
  private static final Table OFFSET = Table.of(Rng.stream(2).normals(ROWS, COLUMNS));
  private static final Table X = Table.of(Rng.stream(3).normals(ROWS, 2));
  private static final Table Y = table((i, j) -> X.get(i, 0) * (j + 1) + NOISE.get(i, j));
  private static final Table SHIFTED = table((i, j) -> Y.get(i, j) + OFFSET.get(i, j));
  private static final Table RATINGS = table((i, j) -> 2 + Math.signum(Math.rint(Y.get(i, j))));
  private static final Table CLIPPED = table((i, j) -> Math.max(LIMIT, SHIFTED.get(i, j)));
  private static final Term SITE =
      Terms.groupEffects("site", IntStream.range(0, ROWS).mapToObj(i -> "s" + i % 3).toList());
  private static final Term TRAITS =
      Terms.of(
          "traits",
          Designs.covariates(X),
          Priors.normal(1),
          Designs.covariates(Table.of(Rng.stream(4).normals(COLUMNS, 2))));
  private static final Term SPARSE =
      Terms.lowRank("L", Priors.factors(1, Sides.normal(), Sides.horseshoe()));
  private static final List<Recipe> RECIPES =
      List.of(
          Recipe.softImpute(),
          Recipe.evBidifac(),
          Recipe.augmentedRrr(),
          Recipe.debiased(),
          Recipe.penalisedLikelihood());

  private interface Cell {
    double at(int row, int column);
  }

  @Test
  void autoSamplesALinkedModelThatHasASidePrior() {
    Fit fit =
        Method.auto()
            .sampler(own -> own.chains(1).warmup(5).draws(5))
            .fit(levels(Y).scaling(Scaling.BLOCKS).plus(SPARSE));
    assertThat(fit.method()).isEqualTo("gibbs");
  }

  @Test
  void aGaussianOffsetIsTheSameAsSubtractingIt() {
    Term latent = Terms.lowRank("L", Priors.factors());
    List<Function<Model, Fit>> methods =
        List.of(
            model -> VariationalBayes.meanField().fit(model.plus(latent)),
            model -> Recipe.penalisedLikelihood().folds(2).fit(model.plus(latent)),
            model ->
                PosteriorMode.solver()
                    .fit(model.likelihood(UNIT).plus(Terms.lowRank("L", Priors.nuclearNorm(5)))),
            model ->
                PosteriorMode.solver()
                    .fit(
                        model
                            .likelihood(UNIT)
                            .plus(Terms.regression("B", X, Priors.rowSparse(2, 1)))));
    for (Function<Model, Fit> method : methods) {
      Fit plain = method.apply(levels(Y));
      Fit shifted = method.apply(levels(SHIFTED).plus(Terms.offset(OFFSET)));
      DMatrixRMaj expected = plain.fitted().mean();
      assertThat(shifted.fitted().mean().data)
          .containsExactly(
              table((i, j) -> expected.get(i, j) + OFFSET.get(i, j)).toMatrix().data, within(1e-3));
    }
  }

  @Test
  void aPoissonModeWithAnOffsetIsTheRatioOfCountsToExposure() {
    Table counts = table((i, j) -> Math.rint(3 * Math.exp(OFFSET.get(i, j) + NOISE.get(i, j) / 4)));
    Model model = levels(counts).likelihood(Likelihoods.poisson()).plus(Terms.offset(OFFSET));
    for (Fit fit :
        List.of(PosteriorMode.solver().fit(model), Recipe.penalisedLikelihood().fit(model))) {
      DMatrixRMaj fitted = fit.fitted().mean();
      for (int j = 0; j < COLUMNS; j++) {
        double rate =
            columnSum(counts::get, j) / columnSum((i, k) -> Math.exp(OFFSET.get(i, k)), j);
        assertThat(fitted.get(0, j) / Math.exp(OFFSET.get(0, j))).isCloseTo(rate, within(1e-3));
      }
    }
  }

  @Test
  void aCensoredModeSolvesTheTobitScoreEquations() {
    Fit fit = PosteriorMode.solver().fit(censored().plus(Terms.offset(OFFSET)));
    DMatrixRMaj level = fit.term(Terms.INTERCEPT).mean();
    Cell score =
        (i, j) -> {
          double z = CLIPPED.get(i, j) - level.get(0, j) - OFFSET.get(i, j);
          return CLIPPED.get(i, j) > LIMIT
              ? z
              : -NORMAL.density(z) / NORMAL.cumulativeProbability(z);
        };
    for (int j = 0; j < COLUMNS; j++) {
      assertThat(columnSum(score, j)).isCloseTo(0, within(1e-3));
    }
  }

  @Test
  void whatCannotBeFittedIsRefusedByName() {
    Model known = levels(Y).likelihood(UNIT);
    Map<String, Model> models =
        Map.of(
            "'site'", known.plus(SITE),
            "'traits'", known.plus(TRAITS),
            " of term ", known.plus(SPARSE),
            "ordinal", levels(RATINGS).likelihood(Likelihoods.ordinal(Noise.known(1), 1, 2, 3)));
    models.forEach(
        (part, model) -> {
          assertRefused(PosteriorMode.solver()::fit, model, part);
          assertRefused(VariationalBayes.meanField()::fit, model, part);
          RECIPES.forEach(recipe -> assertRefused(recipe::fit, model, part));
        });
    assertRefused(VariationalBayes.meanField()::fit, censored(), "censored");
    RECIPES.forEach(recipe -> assertRefused(recipe::fit, censored(), "censored"));
    RECIPES
        .subList(0, RECIPES.size() - 1)
        .forEach(recipe -> assertRefused(recipe::fit, known.plus(Terms.offset(OFFSET)), "offset"));
  }

  @Test
  void leaveOneOutSeesTheOffsetGroupsColumnDesignsAndLimits() {
    Posterior fit = sample(censored().plus(Terms.offset(OFFSET)).plus(SITE).plus(TRAITS));
    // With unit noise each draw's density gives back its mean, whose average is the terms' sum.
    DMatrixRMaj level = fit.term(Terms.INTERCEPT).mean();
    DMatrixRMaj site = fit.term("site").mean();
    DMatrixRMaj traits = fit.term("traits").mean();
    DMatrixRMaj z = Rng.stream(4).normals(COLUMNS, 2);
    IntFunction<double[][]> logs = Loo.logLikelihood(fit);
    int checked = 0;
    for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
      int i = cell / COLUMNS;
      int j = cell % COLUMNS;
      double mean = OFFSET.get(i, j) + level.get(0, j) + site.get(i % 3, j);
      for (int k = 0; k < 4; k++) {
        mean += X.get(i, k / 2) * traits.get(k / 2, k % 2) * z.get(j, k % 2);
      }
      double[] draws = logs.apply(cell)[0];
      if (CLIPPED.get(i, j) == LIMIT && Math.abs(LIMIT - mean) < 3) {
        double[] means = new double[draws.length];
        Arrays.setAll(means, s -> LIMIT - NORMAL.inverseCumulativeProbability(Math.exp(draws[s])));
        assertThat(StatUtils.mean(means)).isCloseTo(mean, within(1e-4));
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(10);
  }

  @Test
  void leaveOneOutScoresAnOrdinalCellByItsCategorysShare() {
    Loo loo = Loo.of(sample(levels(RATINGS).likelihood(Likelihoods.ordinal(1, 2, 3))));
    // With cutpoints alone, a held-out cell's chance is its category's share among the others.
    double expected = 0;
    for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
      double own = RATINGS.get(cell / COLUMNS, cell % COLUMNS);
      double alike = columnSum((i, j) -> RATINGS.get(i, j) == own ? 1 : 0, cell % COLUMNS);
      expected += Math.log(alike / (ROWS + 2));
    }
    assertThat(loo.elpd().estimate()).isCloseTo(expected, within(4.0));
  }

  @Test
  void squaredErrorsOfCensoredCellsAreRefused() {
    Map<String, Function<Table, Fit>> methods =
        Map.of("tobit", training -> PosteriorMode.solver().fit(censored().responses(training)));
    assertThatThrownBy(() -> Comparison.ofRows(CLIPPED, methods, 2, 1, 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is censored");
  }

  private static void assertRefused(Function<Model, Fit> method, Model model, String part) {
    assertThatThrownBy(() -> method.apply(model))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot")
        .hasMessageContaining(part);
  }

  private static Posterior sample(Model model) {
    return Mcmc.gibbs().chains(1).warmup(100).draws(300).seed(1).fit(model);
  }

  private static Model levels(Table y) {
    return Model.of(y).plus(Terms.intercept());
  }

  private static Model censored() {
    return levels(CLIPPED)
        .likelihood(
            Likelihoods.censored(
                UNIT, table((i, j) -> LIMIT), Table.of(Matrices.filled(ROWS, COLUMNS, 100))));
  }

  private static double columnSum(Cell value, int column) {
    return IntStream.range(0, ROWS).mapToDouble(i -> value.at(i, column)).sum();
  }

  private static Table table(Cell value) {
    DMatrixRMaj values = new DMatrixRMaj(ROWS, COLUMNS);
    Arrays.setAll(values.data, at -> value.at(at / COLUMNS, at % COLUMNS));
    return Table.of(values);
  }
}
