package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.mode.Fixtures.gap;
import static org.rankwise.mode.Fixtures.lowRank;
import static org.rankwise.mode.Fixtures.observe;
import static org.rankwise.mode.Fixtures.read;
import static org.rankwise.mode.Fixtures.relativeError;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;

class ImputationTest {
  private final Rng rng = Rng.stream(3);

  @Test
  void fixedLambdaMatchesThePeerAndTheModelDeclaredByHand() {
    PosteriorMode tight = PosteriorMode.solver().tolerance(1e-10);
    Model model =
        Model.of(Table.of(read("soft-impute/x.csv"))).plus(Terms.lowRank("L", Priors.factors()));
    Estimate fit = Recipe.softImpute().lambda(6).solver(tight).fit(model);
    assertThat(gap(fit.fitted().mean(), read("soft-impute/fit-lambda6.csv"))).isLessThan(1e-6);
    Model byHand =
        model
            .likelihood(Likelihoods.gaussian(Noise.known(1)))
            .mapTerms(term -> term.withPrior(Priors.nuclearNorm(6)));
    assertThat(fit.objective()).isCloseTo(tight.fit(byHand).objective(), within(1e-8));
    assertThat(fit.tuning()).containsEntry("lambda", 6.0);
  }

  @Test
  void crossValidationIsNearTheBestLambdaAtAnyScaleAndThreadCount() {
    DMatrixRMaj signal = lowRank(40, 30, 2, rng);
    DMatrixRMaj y = observe(signal, 1, 0.3, rng);
    Model model = Models.ratings(Table.of(y));
    Estimate fit = Recipe.softImpute().threads(2).fit(model);
    double oracle =
        DoubleStream.of(2, 3, 4, 5, 6, 8, 11)
            .map(
                lambda ->
                    relativeError(
                        Recipe.softImpute().lambda(lambda).fit(model).fitted().mean(), signal))
            .min()
            .orElseThrow();
    assertThat(relativeError(fit.fitted().mean(), signal)).isLessThan(1.15 * oracle);
    assertThat(gap(Recipe.softImpute().threads(1).fit(model).fitted().mean(), fit.fitted().mean()))
        .isZero();
    for (double scale : new double[] {1e-6, 1e6}) {
      Estimate rescaled =
          Recipe.softImpute().fit(Models.ratings(Table.of(Matrices.scaled(y, scale))));
      assertThat(gap(Matrices.scaled(rescaled.fitted().mean(), 1 / scale), fit.fitted().mean()))
          .isLessThan(1e-4);
    }
  }

  @Test
  void hardImputeFindsTheRankInColumnsOfDifferentUnits() {
    DMatrixRMaj signal = lowRank(60, 30, 3, rng);
    double[] units = IntStream.range(0, 30).mapToDouble(j -> Math.pow(10, j % 5)).toArray();
    Estimate fit =
        Recipe.hardImpute()
            .fit(
                Models.completion(
                    Table.of(Matrices.scaleColumns(observe(signal, 0.3, 0.2, rng), units))));
    assertThat(fit.rank(Models.LATENT)).isEqualTo(3);
    double[] inverse = Arrays.stream(units).map(unit -> 1 / unit).toArray();
    assertThat(relativeError(Matrices.scaleColumns(fit.imputed().mean(), inverse), signal))
        .isLessThan(0.02);
  }

  @Test
  void noiseAndConstantsGiveRankZero() {
    for (DMatrixRMaj y : List.of(rng.normals(30, 20), Matrices.filled(30, 20, 4))) {
      assertThat(Recipe.hardImpute().fit(Models.completion(Table.of(y))).rank(Models.LATENT))
          .isZero();
    }
    Estimate flat = Recipe.softImpute().fit(Models.completion(Table.of(Matrices.filled(6, 5, 4))));
    assertThat(flat.fitted().mean().data).containsOnly(4);
    assertThatThrownBy(
            () -> Recipe.softImpute().fit(Models.completion(Table.of(new double[][] {{1, 2}}))))
        .hasMessageContaining("folds");
  }

  @Test
  void settingsThatCannotBeHonouredAreRefusedBeforeAnyFit() {
    Model model = Models.completion(Table.of(Rng.stream(1).normals(6, 4)));
    PosteriorMode never =
        PosteriorMode.solver()
            .progress(
                (stage, done, total) -> {
                  throw new AssertionError("A fit began.");
                });
    assertThatThrownBy(() -> Recipe.softImpute().lambda(0).solver(never).fit(model))
        .hasMessageContaining("must be a positive number");
    assertThatThrownBy(() -> Recipe.penalisedLikelihood().lambda(0).solver(never).fit(model))
        .hasMessageContaining("must be a positive number");
    assertThatThrownBy(() -> Recipe.hardImpute().rank(5).solver(never).fit(model))
        .hasMessageContaining("6 x 4 table allows at most 4");
  }

  @Test
  void aRecipeWithinAnotherKeepsToItsThreads() {
    Rng rng = Rng.stream(2);
    Model model =
        Model.of(Table.of(observe(lowRank(12, 8, 1, rng), 0.1, 0.1, rng)))
            .plus(Terms.lowRank("L", Priors.factors()));
    Set<Integer> lent = new HashSet<>();
    PosteriorMode watched =
        PosteriorMode.solver().progress((stage, done, total) -> lent.add(Parallel.lent()));
    LayeredRegression.sparseSvd().threads(1).solver(watched).fit(model);
    assertThat(lent).containsExactly(1);
  }
}
