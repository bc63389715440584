package org.rankwise.cli.fitting;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.options.Choices;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.recipe.Recipe;
import org.rankwise.variational.VariationalBayes;
import picocli.CommandLine.Model.CommandSpec;

/** Turns options into an engine. */
final class Engines {
  /**
   * Below this many multiplications in a Gram matrix of the data, OpenBLAS is not worth loading.
   */
  private static final double TINY = 50_000;

  static final String SAMPLERS = "to the samplers, such as --method gibbs";

  private final FitOptions options;
  private final String command;
  private final Method method;
  private final Backend backend;
  private final @Nullable Recipe familyRecipe;

  /** Checks the options that need no model, and selects the back end. */
  Engines(FitOptions options, CommandSpec spec, Job job) {
    this.options = options;
    command = spec.name();
    String typed = options.engine.method.toLowerCase(Locale.ROOT);
    method = Choices.parse("--method", typed, Method.byName(spec));
    checkSampling(method);
    RecipeFamilies families = new RecipeFamilies(spec);
    families.refuseOthersOptions(typed);
    backend = options.run.start();
    Optional<RecipeFamily> family = families.of(typed);
    family.ifPresent(own -> job.note(own.read(options.input)));
    familyRecipe = family.map(own -> own.recipe(typed)).orElse(null);
  }

  boolean usesFamily() {
    return method == Method.FAMILY;
  }

  /** Tells whether the method takes any likelihood, in any column. */
  boolean takesAnyLikelihood() {
    return method == Method.AUTO || method.samples();
  }

  /** Returns the engine for a model, refusing an option that it cannot honour. */
  Engine suitedTo(Model model) {
    if (backend == Backend.AUTO && isTiny(model)) {
      Backend.JAVA.select();
    }
    Method chosen = meaningFor(model);
    checkSampling(chosen);
    if (chosen == Method.MAP && (isGeneralised(model) || learnsRank(model))) {
      Choices.refuseUnless(
          learnsRank(model), "--lambda", options.engine.lambda, "to a model with factors");
      Recipe tuned = tuned(Recipe.penalisedLikelihood());
      return (folder, progress) -> fit(tuned, withModules(model, progress), progress);
    }
    if (!chosen.samples() && chosen != Method.VB && chosen != Method.MAP) {
      Recipe tuned = tuned(recipe(chosen, model));
      Choices.refuseUnless(
          tuned.crossValidates(),
          "--folds",
          options.engine.folds,
          "where cross-validation chooses lambda or the rank");
      return (folder, progress) -> fit(tuned, model, progress);
    }
    Choices.refuseUnless(false, "--lambda", options.engine.lambda, "to the penalised methods");
    Choices.refuseUnless(false, "--folds", options.engine.folds, "to the penalised methods");
    return switch (chosen) {
      case VB ->
          (folder, progress) ->
              VariationalBayes.meanField()
                  .seed(options.run.seed)
                  .progress(progress)
                  .fit(withModules(model, progress));
      case MAP -> (folder, progress) -> PosteriorMode.solver().progress(progress).fit(model);
      default -> new SamplingEngine(chosen, options, model);
    };
  }

  /**
   * Under Gaussian noise, auto in decompose and map with a learned rank each stand for a recipe.
   */
  private Method meaningFor(Model model) {
    if (!(model.likelihood() instanceof GaussianMixtureLikelihood noise && noise.isGaussian())
        || isGeneralised(model)) {
      return method;
    }
    if (method == Method.AUTO && command.equals("decompose")) {
      return Method.EV_BIDIFAC;
    }
    return method == Method.MAP && learnsRank(model) ? Method.penalisedFor(command) : method;
  }

  private void checkSampling(Method chosen) {
    options.sampler.check(chosen.samples(), SAMPLERS);
    options.tuning.check(chosen.samples(), SAMPLERS);
  }

  /**
   * Tells whether some column is binary, a count or ordinal, or the columns differ in their
   * likelihood.
   */
  static boolean isGeneralised(Model model) {
    return model.likelihood() instanceof LinkLikelihood
        || model.likelihood() instanceof ParametricLikelihood
        || !model.likelihood().columns().isEmpty();
  }

  private Recipe tuned(Recipe plain) {
    Recipe seeded = plain.seed(options.run.seed).threads(options.run.threads);
    Recipe penalised = Choices.apply(seeded, "--lambda", options.engine.lambda, Recipe::lambda);
    return Choices.apply(penalised, "--folds", options.engine.folds, Recipe::folds);
  }

  private static Fit fit(Recipe recipe, Model model, Progress progress) {
    return recipe.solver(PosteriorMode.solver().progress(progress)).fit(model);
  }

  /** Fits EV-BIDIFAC, which also searches for the modules of a linked model that has none. */
  static Estimate evBidifac(Model model, Progress progress) {
    return Recipe.evBidifac()
        .solver(PosteriorMode.solver().tolerance(1e-4).progress(progress))
        .fit(model.unweighted().likelihood(Likelihoods.gaussian(model.likelihood().noise())));
  }

  /** Returns the model, with the modules that a search finds if it is linked and has none. */
  static Model withModules(Model model, Progress progress) {
    return lacksModules(model)
        ? evBidifac(model, progress).model().asDeclared().likelihood(model.likelihood())
        : model;
  }

  private Recipe recipe(Method chosen, Model model) {
    Integer rank = statedRank(model).stream().boxed().findFirst().orElse(null);
    return switch (chosen) {
      case FAMILY ->
          Choices.apply(Objects.requireNonNull(familyRecipe), "--rank", rank, Recipe::rank);
      case ARRR -> Recipe.augmentedRrr();
      case SOFT_IMPUTE -> Recipe.softImpute();
      case HARD_IMPUTE -> Choices.apply(Recipe.hardImpute(), "--rank", rank, Recipe::rank);
      case EVB -> Recipe.evb();
      case EV_BIDIFAC -> Recipe.evBidifac();
      case BIDIFAC, UNIFAC -> Recipe.bidifac();
      default -> throw new IllegalArgumentException(chosen + " is no recipe.");
    };
  }

  private static boolean isTiny(Model model) {
    double width =
        model.responses().columns()
            + model.terms().stream()
                .flatMap(term -> term.predictors().stream())
                .mapToInt(Table::columns)
                .sum();
    return model.responses().rows() * width * width < TINY;
  }

  private static boolean lacksModules(Model model) {
    return model.scaling() == Scaling.BLOCKS
        && model.terms().stream().noneMatch(term -> term.kind() == Term.Kind.LOW_RANK);
  }

  private static boolean learnsRank(Model model) {
    return lacksModules(model) || factorPriors(model).findAny().isPresent();
  }

  private static OptionalInt statedRank(Model model) {
    return factorPriors(model).flatMapToInt(prior -> prior.rank().stream()).findFirst();
  }

  private static Stream<FactorPrior> factorPriors(Model model) {
    return model.terms().stream()
        .flatMap(term -> term.prior().stream())
        .filter(FactorPrior.class::isInstance)
        .map(FactorPrior.class::cast);
  }
}
