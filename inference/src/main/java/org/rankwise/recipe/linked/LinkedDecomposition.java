package org.rankwise.recipe.linked;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.rankwise.core.problem.DescribedPrior;
import org.rankwise.core.problem.Problem;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Model;
import org.rankwise.model.Modules;
import org.rankwise.model.Term;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.support.FittedModel;
import org.rankwise.recipe.support.RecipeFit;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * BIDIFAC and EV-BIDIFAC: modules fitted to a table whose blocks are divided by their noise sds.
 */
public final class LinkedDecomposition {
  private final RecipeFit.Log log;
  private final Model model;
  private final ObservedMargins extent;
  private final WhitenedRun run;
  private final boolean choosesModules;
  private final ToDoubleFunction<Term> lambda;
  private List<Term> modules;

  private LinkedDecomposition(
      Model model,
      RecipeOptions options,
      NoiseRule rule,
      BiFunction<ObservedMargins, Term, Double> edge) {
    log = new RecipeFit.Log(options.name());
    this.model = model;
    Table y = model.responses();
    RecipeTerms.refuseRegression(model, options.name());
    extent = new ObservedMargins(y);
    lambda = module -> edge.apply(extent, module);
    modules = RecipeTerms.lowRank(model);
    choosesModules = modules.isEmpty();
    if (choosesModules) {
      modules =
          Modules.canEnumerate(y) ? Modules.all(y) : new ModuleSearch(y, extent, lambda).start();
    }
    RecipeTerms.refuseTwins(modules, y);
    run = new WhitenedRun(Problem.of(withModules()), extent, rule, options, log);
    // A lone module takes too few sweeps to repay the decompositions.
    if (modules.size() > 1) {
      run.compress();
    }
  }

  public static Estimate softThresholded(Model model, RecipeOptions options) {
    LinkedDecomposition decomposition =
        new LinkedDecomposition(model, options, MedianNoise::variance, ObservedMargins::noiseEdge);
    decomposition.separate();
    return decomposition.finish(
        decomposition.nuclearNorms(1),
        module -> new DescribedPrior("nuclear norm at the noise edge, by " + options.name()));
  }

  public static Estimate empiricalBayes(Model model, RecipeOptions options) {
    // At its full edge, a module over an absent block would lose shared signal to smaller ones.
    LinkedDecomposition decomposition =
        new LinkedDecomposition(
            model, options, EvbNoise::variance, ObservedMargins::observedNoiseEdge);
    decomposition.separate();
    return decomposition.finish(decomposition.evbShrinkages(), EvbFactors::of);
  }

  public static Estimate singleMatrix(Model model, RecipeOptions options) {
    RecipeTerms.onlyLowRank(model, options.name());
    return empiricalBayes(model, options);
  }

  /**
   * The convex phase, which gives each module its own signal. Under the EVB shrinkage from zero,
   * the first module would keep that of the others.
   */
  private void separate() {
    run.approach(this::nuclearNorms);
    run.settle(nuclearNorms(1), WhitenedRun.COARSE);
    if (choosesModules && !Modules.canEnumerate(model.responses())) {
      modules =
          new ModuleSearch(model.responses(), extent, lambda)
              .search(
                  tried -> {
                    modules = tried;
                    return run.fit(nuclearNorms(1));
                  });
    }
  }

  private List<Term> nuclearNorms(double inflation) {
    return modules.stream()
        .map(
            module ->
                RecipeTerms.penalised(
                    module, Priors.nuclearNorm(inflation * lambda.applyAsDouble(module))))
        .toList();
  }

  private List<Term> evbShrinkages() {
    return modules.stream()
        .map(
            module ->
                RecipeTerms.penalised(
                    module,
                    new EvbShrinkage(
                        Math.max(1, extent.rows(module).length),
                        Math.max(1, extent.columns(module).length))))
        .toList();
  }

  private Estimate finish(List<Term> penalised, Function<Term, Prior> prior) {
    Estimate fit = run.converge(penalised);
    Uniqueness.warnings(fit).forEach(log::warn);
    return log.finish(FittedModel.under(withModules(), prior), run.matrices(fit), run.noise(), fit);
  }

  private Model withModules() {
    return choosesModules ? RecipeTerms.plus(model, modules) : model;
  }
}
