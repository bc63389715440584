package org.rankwise.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.core.problem.PriorForm;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.Recipe;

class FittedModelTest {
  private static final Table X = Table.of(Rng.stream(5).normals(20, 3));
  private static final Table Y = Table.of(Rng.stream(6).normals(20, 6));

  private static Model reopened(Fit fit, Path folder) throws IOException {
    SavedFit.of(fit).save(folder.resolve("fit.rankwise"));
    return SavedFit.open(folder).fit().model();
  }

  @Test
  void recipesSayWhatTheyFitted(@TempDir Path folder) throws IOException {
    Model table = Models.completion(Y);
    Map<String, Estimate> fits =
        Map.of(
            "nuclear norm with lambda 2.0", Recipe.softImpute(2).fit(table),
            "rank at most 2", Recipe.hardImpute(2).fit(table),
            "noise edge, by bidifac", Recipe.bidifac().fit(table),
            "(EVB)", Recipe.evb().fit(table),
            "rank 1, by debiased", Recipe.debiased().rank(1).fit(table),
            "noise edge, by arrr", Recipe.augmentedRrr().fit(Models.regression(X, Y)));
    for (Map.Entry<String, Estimate> entry : fits.entrySet()) {
      Estimate fit = entry.getValue();
      assertThat(fit.model().toString())
          .contains(entry.getKey())
          .doesNotContain("normal factors")
          .isEqualTo(reopened(fit, folder).toString());
      assertThat(EngineFamily.GIBBS.canRun(fit.model().asDeclared())).isTrue();
    }
    Estimate soft = Recipe.softImpute(2).fit(table);
    assertThatThrownBy(() -> Mcmc.gibbs().fit(reopened(soft, folder)))
        .hasMessageContaining("only describes an earlier fit");
  }

  @Test
  void modeOfAPenalisedLikelihoodsModelIsItsEstimate(@TempDir Path folder) throws IOException {
    Estimate fit =
        Recipe.penalisedLikelihood()
            .lambda(0.5)
            .fit(Models.completion(Y).likelihood(Likelihoods.gaussian(Noise.known(0.6))));
    assertThat(PosteriorMode.solver().fit(reopened(fit, folder)).objective())
        .isCloseTo(fit.objective(), within(1e-6));
  }

  @Test
  void reopenedModelGivesTheSameDraws(@TempDir Path folder) throws IOException {
    Mcmc gibbs = Mcmc.gibbs().threads(1).chains(1).warmup(10).draws(10);
    Posterior fit = gibbs.fit(Models.regression(X, Y));
    assertThat(gibbs.fit(reopened(fit, folder)).fitted().mean().data)
        .isEqualTo(fit.fitted().mean().data);
  }

  @Test
  void everyBuiltInPriorComesBackFromItsForm() {
    for (Prior prior :
        List.of(
            Priors.normal(),
            Priors.normal(2),
            Priors.spectralStudent(),
            Priors.spectralStudent(3),
            Priors.factors(),
            Priors.factors(0),
            Priors.sparseFactors(),
            Priors.sparseFactors(2),
            Priors.fixedFactors(2, 3),
            Priors.nuclearNorm(2),
            Priors.scad(1, 3),
            Priors.mcp(1, 3),
            Priors.rankAtMost(1),
            Priors.rowSparse(2),
            Priors.rowSparse(2, 1),
            Sparsity.HARD.onRows(2),
            Sparsity.SCAD.onCells(2))) {
      assertThat(PriorForm.of(prior).flatMap(PriorForm::build).orElseThrow())
          .hasToString(prior.toString());
    }
  }
}
