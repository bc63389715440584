package org.rankwise.method.catalogue;

import java.util.OptionalInt;
import java.util.Set;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.core.problem.Offset;
import org.rankwise.core.problem.TermShape;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Engine;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.recipe.Recipe;
import org.rankwise.variational.VariationalBayes;

/**
 * What a method does with one model: the engine, after any search for modules, and from its start.
 *
 * @param method the method that was asked for, or the recipe that auto or map stands for
 */
public record Plan(MethodCatalogue.Item method, Engine engine, Start start) {
  /** The recipes that find their rank by shrinkage, and so cannot be given one. */
  private static final Set<String> SHRINKING =
      Set.of("map", "arrr", "soft-impute", "evb", "ev-bidifac", "bidifac", "unifac");

  /** Where Gibbs chains start. */
  public enum Start {
    RANDOM,
    VB,
    EVB
  }

  /** Returns the plan with every default. */
  public static Plan of(MethodCatalogue.Item asked, Model model) {
    MethodCatalogue.Item method = meaning(asked, model);
    boolean gibbs = method.name().equals("gibbs") || method.name().equals("auto");
    boolean fromEvb =
        gibbs
            && ModelTraits.takesGaussianStart(model)
            && EngineFamily.GIBBS.canRun(EngineFamily.GIBBS.resolve(model));
    return new Plan(method, engineOf(method, model), fromEvb ? Start.EVB : Start.RANDOM);
  }

  /** Returns the plan with its engine tuned. */
  public Plan with(Engine tuned) {
    return new Plan(method, tuned, start);
  }

  /** Returns the plan with another start. */
  public Plan from(Start other) {
    return new Plan(method, engine, other);
  }

  /** Gives a recipe that limits the rank any rank that the model's priors state. */
  public Plan atStatedRank(Model model) {
    OptionalInt rank = ModelTraits.statedRank(model);
    return engine instanceof Recipe recipe && rank.isPresent() && !SHRINKING.contains(method.name())
        ? with(recipe.rank(rank.getAsInt()))
        : this;
  }

  /** Fits the model for which the plan was made. */
  public Fit fit(Model model, long seed, Progress progress) {
    if (engine instanceof Mcmc sampler) {
      return sample(sampler.seed(seed).progress(progress), model, seed, progress);
    }
    if (engine instanceof VariationalBayes approximation) {
      return approximation.seed(seed).progress(progress).fit(withModules(model, progress));
    }
    if (engine instanceof Recipe recipe) {
      return recipe
          .seed(seed)
          .solver(PosteriorMode.solver().progress(progress))
          .fit(method.name().equals("map") ? withModules(model, progress) : model);
    }
    return (engine instanceof PosteriorMode solver ? solver.progress(progress) : engine).fit(model);
  }

  private Fit sample(Mcmc sampler, Model model, long seed, Progress progress) {
    if (start == Start.EVB) {
      Estimate estimate = evBidifac(model, progress);
      return sampler.start(estimate).fit(modulesOf(estimate, model));
    }
    Model sampled = withModules(model, progress);
    return (start == Start.VB
            ? sampler.start(VariationalBayes.meanField().seed(seed).progress(progress).fit(sampled))
            : sampler)
        .fit(sampled);
  }

  /**
   * Under Gaussian noise, auto on a decomposition and map with a learned rank stand for recipes.
   */
  private static MethodCatalogue.Item meaning(MethodCatalogue.Item asked, Model model) {
    if (asked.engine().isEmpty() || !ModelTraits.isGaussian(model)) {
      return asked;
    }
    boolean linked = ModelTraits.isDecomposition(model);
    if (asked.name().equals("auto")
        && linked
        && model.weights().isEmpty()
        && !ModelTraits.needsSampler(model)) {
      return MethodCatalogue.find("decompose", "ev-bidifac");
    }
    if (!asked.name().equals("map") || !ModelTraits.learnsRank(model)) {
      return asked;
    }
    if (linked) {
      return MethodCatalogue.find("decompose", "bidifac");
    }
    return model.terms().stream().anyMatch(term -> term.predictors().isPresent())
        ? MethodCatalogue.find("regress", "arrr")
        : MethodCatalogue.find("complete", "soft-impute");
  }

  private static Engine engineOf(MethodCatalogue.Item method, Model model) {
    if (method.name().equals("auto") && method.samples()) {
      return Mcmc.suitedTo(model);
    }
    if (method.name().equals("map")
        && (ModelTraits.isGeneralised(model) || ModelTraits.learnsRank(model))) {
      return Recipe.penalisedLikelihood();
    }
    return method
        .engine()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s of %s needs more than a model. Make it with %s."
                        .formatted(method.name(), method.task(), method.api().getSimpleName())));
  }

  /** Returns the model, with the modules that a search finds if it is linked and has none. */
  private static Model withModules(Model model, Progress progress) {
    if (!ModelTraits.lacksModules(model)) {
      return model;
    }
    if (model.offset().isEmpty() && model.terms().stream().allMatch(TermShape::isBasic)) {
      return modulesOf(evBidifac(model, progress), model);
    }
    // The search takes no offset or groups, so it sees the table and its levels alone.
    Model plain =
        Model.of(Offset.netResponses(model))
            .scaling(model.scaling())
            .likelihood(Likelihoods.gaussian(model.likelihood().noise()));
    for (Term level : model.terms().stream().filter(TermShape::isLevel).toList()) {
      plain = plain.plus(level);
    }
    Model completed = model;
    for (Term found : evBidifac(plain, progress).model().asDeclared().terms()) {
      completed = TermShape.hasLoadings(found) ? completed.plus(found) : completed;
    }
    return completed;
  }

  private static Model modulesOf(Estimate found, Model model) {
    Model declared = found.model().asDeclared().likelihood(model.likelihood());
    return model.weights().map(declared::weights).orElse(declared);
  }

  /** Fits EV-BIDIFAC, which also searches for the modules of a linked model that has none. */
  private static Estimate evBidifac(Model model, Progress progress) {
    return Recipe.evBidifac()
        .solver(PosteriorMode.solver().tolerance(1e-4).progress(progress))
        .fit(model.unweighted().likelihood(Likelihoods.gaussian(model.likelihood().noise())));
  }
}
