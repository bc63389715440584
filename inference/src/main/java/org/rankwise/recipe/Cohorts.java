package org.rankwise.recipe;

import java.util.List;
import java.util.stream.Stream;
import org.rankwise.core.problem.Scope;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * Regression models whose rows fall into cohorts, which are the responses' row sets. A module is a
 * list of cohorts. Terms on all cohorts are named "intercept", "B" and "L", and the others like
 * "B:first+second". The samplers run these models too.
 */
public final class Cohorts {
  private Cohorts() {}

  /** maRRR with a global module and one per cohort, of both kinds. With one cohort it is aRRR. */
  public static Model model(Table x, Table y) {
    List<String> cohorts = y.rowSets().names();
    List<List<String>> modules =
        Stream.concat(Stream.of(cohorts), cohorts.stream().map(List::of)).distinct().toList();
    return model(x, y, modules, modules);
  }

  /**
   * A regression with its intercept on each covariate module, and a low-rank term on each hidden
   * one. With no hidden module it is mRRR.
   */
  public static Model model(
      Table x, Table y, List<List<String>> covariateModules, List<List<String>> hiddenModules) {
    Model model =
        Model.of(y).likelihood(Likelihoods.gaussian(Noise.shared())).plus(Terms.intercept());
    for (List<String> module : covariateModules) {
      Term intercept = confined(Terms.intercept(), module, y);
      model =
          (intercept.actsEverywhere() ? model : model.plus(intercept))
              .plus(
                  confined(Terms.regression(Models.COEFFICIENTS, x, Priors.factors()), module, y));
    }
    return RecipeTerms.plus(
        model,
        hiddenModules.stream()
            .map(module -> confined(Terms.lowRank(Models.LATENT, Priors.factors()), module, y))
            .toList());
  }

  private static Term confined(Term term, List<String> cohorts, Table y) {
    Term confined = term.on(cohorts, List.of());
    return Scope.ofRows(confined, y).isWhole()
        ? term
        : confined.named(term.name() + ":" + String.join("+", cohorts));
  }
}
