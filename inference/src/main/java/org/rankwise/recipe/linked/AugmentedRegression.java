package org.rankwise.recipe.linked;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.problem.Problem;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.support.FittedModel;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * Wang and Lock's augmented reduced-rank regression. Each regression is fitted on an orthonormal
 * basis of its predictors, and every term has a nuclear-norm penalty at the edge of the noise.
 */
public final class AugmentedRegression {
  private AugmentedRegression() {}

  public static Estimate fit(Model model, RecipeOptions options) {
    RecipeFit.Log log = new RecipeFit.Log(options.name());
    Table y = model.responses();
    List<Term> regressions = RecipeTerms.regressions(model);
    List<Term> hidden = RecipeTerms.lowRank(model);
    if (regressions.isEmpty()) {
      throw new BadInputException(
          options.name() + " needs a regression term. Without predictors, use bidifac.");
    }
    RecipeTerms.refuseTwins(regressions, y);
    RecipeTerms.refuseTwins(hidden, y);
    ObservedMargins extent = new ObservedMargins(y);
    List<OrthonormalDesign> designs =
        regressions.stream().map(term -> new OrthonormalDesign(term, model, extent)).toList();
    designs.forEach(design -> design.warning().ifPresent(log::warn));
    // Centring cannot settle the cohorts' levels, since a wider module has a mean in each.
    List<Term> intercepts = RecipeTerms.intercepts(model).stream().map(RecipeTerms::flat).toList();
    DoubleFunction<List<Term>> inflated =
        factor ->
            Stream.of(
                    designs.stream()
                        .map(
                            design ->
                                RecipeTerms.penalised(
                                    design.term(),
                                    Priors.nuclearNorm(factor * design.noiseEdge()))),
                    hidden.stream()
                        .map(
                            term ->
                                RecipeTerms.penalised(
                                    term, Priors.nuclearNorm(factor * extent.noiseEdge(term)))),
                    intercepts.stream())
                .flatMap(Function.identity())
                .toList();
    WhitenedRun run =
        new WhitenedRun(Problem.of(model), extent, MedianNoise::variance, options, log);
    run.approach(inflated);
    Estimate fit = run.converge(inflated.apply(1));
    Map<String, Factors> matrices = run.matrices(fit);
    designs.forEach(design -> design.restore(matrices));
    return log.finish(
        FittedModel.described(
            model, term -> "nuclear norm at the noise edge, by " + options.name()),
        matrices,
        run.noise(),
        fit);
  }
}
