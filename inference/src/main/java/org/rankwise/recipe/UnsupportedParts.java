package org.rankwise.recipe;

import java.util.Optional;
import org.rankwise.core.problem.LikelihoodParameters;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** Refuses the parts of a model that no recipe can fit, and that one would otherwise drop. */
final class UnsupportedParts {
  private UnsupportedParts() {}

  static void refuse(Model model, String recipe) {
    Optional<String> part =
        inLikelihood(model)
            .or(() -> model.terms().stream().flatMap(term -> inTerm(term).stream()).findFirst());
    if (part.isPresent()) {
      throw new BadInputException(recipe + " cannot honour " + part.get() + ". Use a sampler.");
    }
  }

  private static Optional<String> inLikelihood(Model model) {
    String named = "the likelihood (" + model.likelihood() + ")";
    if (model.likelihood() instanceof CellLikelihood) {
      return Optional.of(named + ", which differs from cell to cell");
    }
    return LikelihoodParameters.anyIn(model.likelihood())
        ? Optional.of("the learned parameters of " + named)
        : Optional.empty();
  }

  private static Optional<String> inTerm(Term term) {
    String named = " of term '" + term.name() + "'";
    if (!TermShape.isBasic(term)) {
      return Optional.of((TermShape.hasGroups(term) ? "the groups" : "the column design") + named);
    }
    return TermShape.hasEntrywiseSide(term)
        ? Optional.of("the side priors" + named)
        : Optional.empty();
  }
}
