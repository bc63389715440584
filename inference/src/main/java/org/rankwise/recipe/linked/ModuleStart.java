package org.rankwise.recipe.linked;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * EV-BIDIFAC as the start of a local search over the modules of a linked table. Left to a greedy
 * search, the widest module would keep the others' signal.
 */
public final class ModuleStart {
  private static final double TOLERANCE = 1e-3;

  private ModuleStart() {}

  /** Returns a rough fit under unweighted Gaussian noise, if the model has modules that compete. */
  public static Optional<Estimate> of(Model model, Progress progress) {
    if (!hasRivalModules(model)) {
      return Optional.empty();
    }
    Model gaussian =
        model.unweighted().likelihood(Likelihoods.gaussian(model.likelihood().noise()));
    return Optional.of(
        RecipeOptions.defaults("ev-bidifac")
            .withSolver(PosteriorMode.solver().tolerance(TOLERANCE).progress(progress))
            .run(gaussian.asDeclared(), LinkedDecomposition::empiricalBayes));
  }

  /** Tells whether the model is a decomposition into modules on different blocks. */
  private static boolean hasRivalModules(Model model) {
    Table y = model.responses();
    List<List<BitSet>> scopes =
        model.terms().stream()
            .filter(TermShape::hasLoadings)
            .map(term -> RecipeTerms.place(term, y))
            .toList();
    return scopes.size() > 1
        && Set.copyOf(scopes).size() == scopes.size()
        && model.offset().isEmpty()
        && model.terms().stream().allMatch(term -> term.predictors().isEmpty());
  }
}
