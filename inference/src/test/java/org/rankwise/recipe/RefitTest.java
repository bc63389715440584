package org.rankwise.recipe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.prior.Priors;

/** Programs hand an estimate's model on, and must get the model that they declared. */
class RefitTest {
  private final Model declared =
      Models.completion(Table.of(Rng.stream(4).normals(20, 5)))
          .mapTerms(
              term -> term.name().equals(Models.LATENT) ? term.withPrior(Priors.factors(2)) : term);

  @Test
  void aRecipeTakesItAsDeclared() {
    Recipe recipe = Recipe.penalisedLikelihood().threads(1);
    Model fitted = recipe.lambda(1).fit(declared).model();
    assertThat(fitted.toString()).contains("nuclear norm");
    assertThat(recipe.lambda(2).fit(fitted).objective())
        .isEqualTo(recipe.lambda(2).fit(declared).objective());
  }

  @Test
  void soDoesASampler() {
    Mcmc sampler = Mcmc.gibbs().chains(1).warmup(5).draws(5);
    Fit sampled = sampler.fit(Recipe.softImpute(2).fit(declared).model());
    assertThat(sampled.model().toString()).isEqualTo(declared.toString());
    assertThat(sampled.fitted().mean().data).isEqualTo(sampler.fit(declared).fitted().mean().data);
  }
}
