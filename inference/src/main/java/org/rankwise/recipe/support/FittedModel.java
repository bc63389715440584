package org.rankwise.recipe.support;

import java.util.Optional;
import java.util.function.Function;
import org.rankwise.core.problem.DescribedPrior;
import org.rankwise.core.problem.TermShape;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.Prior;

/** The model of a recipe's estimate: the declared terms, under the recipe's priors. */
public final class FittedModel {
  private FittedModel() {}

  /** For a recipe under which levels are flat, and every other term has the given prior. */
  public static Model under(Model declared, Function<Term, Prior> prior) {
    return declared.mapTerms(
        term -> {
          if (TermShape.hasLoadings(term)) {
            return term.fittedUnder(prior.apply(term));
          }
          return term.prior().isPresent() ? term.fittedUnder(new DescribedPrior("flat")) : term;
        });
  }

  /** The same for penalties in a recipe's own units, which no engine could run as they stand. */
  public static Model described(Model declared, Function<Term, String> penalty) {
    return under(declared, term -> new DescribedPrior(penalty.apply(term)));
  }

  /** For a recipe that fitted the same terms, in order, under other priors. */
  public static Model like(Model declared, Model fitted) {
    return declared.mapTerms(
        term -> {
          Optional<Prior> used = fitted.terms().get(declared.terms().indexOf(term)).prior();
          return used.equals(term.prior())
              ? term
              : term.fittedUnder(used.orElseGet(() -> new DescribedPrior("flat")));
        });
  }
}
