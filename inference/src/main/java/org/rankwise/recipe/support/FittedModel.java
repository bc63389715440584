package org.rankwise.recipe.support;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.rankwise.core.problem.DescribedPrior;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.Prior;

/**
 * The model of a recipe's estimate.
 *
 * @param declared its terms under the user's priors
 * @param fitted the same terms under the recipe's
 */
public record FittedModel(Model declared, Model fitted) {
  /** For a model that was fitted as it stands. */
  public static FittedModel of(Model model) {
    return new FittedModel(model, model);
  }

  /** For a recipe under which levels are flat, and every other term has the given prior. */
  public static FittedModel under(Model declared, Function<Term, Prior> prior) {
    return new FittedModel(
        declared,
        declared.mapTerms(
            term -> {
              if (term.kind() == Term.Kind.REGRESSION || term.kind() == Term.Kind.LOW_RANK) {
                return term.withPrior(prior.apply(term));
              }
              return term.prior().isPresent() ? term.withPrior(new DescribedPrior("flat")) : term;
            }));
  }

  /** The same for penalties in a recipe's own units, which no engine could run as they stand. */
  public static FittedModel described(Model declared, Function<Term, String> penalty) {
    return under(declared, term -> new DescribedPrior(penalty.apply(term)));
  }

  /** Returns both models with each term replaced by a function of it. */
  public FittedModel mapTerms(UnaryOperator<Term> change) {
    return new FittedModel(declared.mapTerms(change), fitted.mapTerms(change));
  }
}
