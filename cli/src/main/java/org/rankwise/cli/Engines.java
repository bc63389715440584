package org.rankwise.cli;

import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.recipe.Recipe;
import org.rankwise.variational.VariationalBayes;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Turns options into an engine. */
final class Engines {
  /**
   * Below this many multiplications in a Gram matrix of the data, OpenBLAS is not worth loading.
   */
  private static final double TINY = 50_000;

  private final EngineOptions options;
  private final String command;
  private final Method method;
  private final Backend backend;
  private final double level;
  private final @Nullable Recipe familyRecipe;

  /** Checks the options that need no model, and selects the back end. */
  Engines(EngineOptions options, CommandSpec spec) {
    this.options = options;
    command = spec.name();
    OptionSpec levelOption = spec.findOption("--level");
    level = levelOption == null ? 0.95 : levelOption.getValue();
    RecipeFamilies families = new RecipeFamilies(spec);
    method = Method.of(options.method, command, families.methods());
    String typed = options.method.toLowerCase(Locale.ROOT);
    families.refuseOthersOptions(List.of(typed));
    familyRecipe = families.recipe(typed).orElse(null);
    backend = Choices.parse("--backend", options.backend, Backend.class);
    if (options.threads < 1) {
      throw new BadInputException("--threads must be at least 1, but is " + options.threads + ".");
    }
    options
        .samplersOwn()
        .forEach(
            (name, value) ->
                Choices.refuseUnless(
                    method.samples(), name, value, "to the samplers, such as --method gibbs"));
    backend.select();
  }

  /** Tells whether the method is one of a {@link RecipeFamily}. */
  boolean isPenalisedRegression() {
    return method == Method.FAMILY;
  }

  /** Returns the engine for a model, refusing an option that it cannot honour. */
  Engine suitedTo(Model model, boolean saveDraws) {
    if (backend == Backend.AUTO && isTiny(model)) {
      Backend.JAVA.select();
    }
    if (method == Method.EV_BIDIFAC
        && options.method.equalsIgnoreCase("auto")
        && isGeneralised(model)) {
      return new SamplingEngine(Method.AUTO, options, model, saveDraws, level);
    }
    Method chosen =
        method == Method.MAP && learnsRank(model) ? Method.penalisedFor(command) : method;
    Choices.refuseUnless(
        chosen.samples(),
        "--save-draws",
        saveDraws ? true : null,
        "to the samplers, such as --method gibbs");
    if (method == Method.MAP && isGeneralised(model)) {
      return penalisedLikelihood(model);
    }
    if (familyRecipe != null) {
      Integer rank = statedRank(model).stream().boxed().findFirst().orElse(null);
      Recipe ranked = Choices.apply(familyRecipe, "--rank", rank, Recipe::rank);
      return running(Choices.apply(ranked, "--lambda", options.lambda, Recipe::lambda), model);
    }
    Choices.refuseUnless(
        chosen == Method.SOFT_IMPUTE,
        "--lambda",
        options.lambda,
        "to --method soft-impute and to the penalised methods of regress");
    if (chosen.samples() || chosen == Method.VB || chosen == Method.MAP) {
      refuseFoldsUnless(false);
    }
    if (chosen.samples()) {
      return new SamplingEngine(chosen, options, model, saveDraws, level);
    }
    if (chosen == Method.VB) {
      return (folder, progress) ->
          VariationalBayes.meanField()
              .seed(options.seed)
              .progress(progress)
              .fit(withModules(model, progress));
    }
    if (chosen == Method.MAP) {
      return (folder, progress) -> PosteriorMode.solver().progress(progress).fit(model);
    }
    return running(recipe(chosen, model), model);
  }

  /** Tells whether some column is binary or a count, or the columns differ in their likelihood. */
  static boolean isGeneralised(Model model) {
    return model.likelihood() instanceof LinkLikelihood || !model.likelihood().columns().isEmpty();
  }

  private Engine penalisedLikelihood(Model model) {
    Recipe plain = Recipe.penalisedLikelihood().seed(options.seed).threads(options.threads);
    Choices.refuseUnless(learnsRank(model), "--lambda", options.lambda, "to a model with factors");
    Recipe tuned =
        Choices.apply(
            Choices.apply(plain, "--folds", options.folds, Recipe::folds),
            "--lambda",
            options.lambda,
            Recipe::lambda);
    return (folder, progress) ->
        DispersionTable.write(
            tuned
                .solver(PosteriorMode.solver().progress(progress))
                .fit(withModules(model, progress)),
            folder,
            level);
  }

  private void refuseFoldsUnless(boolean crossValidates) {
    Choices.refuseUnless(
        crossValidates,
        "--folds",
        options.folds,
        "where cross-validation chooses lambda or the rank");
  }

  private Engine running(Recipe chosen, Model model) {
    refuseFoldsUnless(chosen.crossValidates());
    Recipe recipe =
        Choices.apply(
            chosen.seed(options.seed).threads(options.threads),
            "--folds",
            options.folds,
            Recipe::folds);
    return (folder, progress) ->
        recipe.solver(PosteriorMode.solver().progress(progress)).fit(model);
  }

  /** Fits EV-BIDIFAC, which also searches for the modules of a linked model that has none. */
  static Fit evBidifac(Model model, Progress progress) {
    return Recipe.evBidifac()
        .solver(PosteriorMode.solver().tolerance(1e-4).progress(progress))
        .fit(model.unweighted().likelihood(Likelihoods.gaussian(model.likelihood().noise())));
  }

  /** Returns the model, with the modules that a search finds if it is linked and has none. */
  static Model withModules(Model model, Progress progress) {
    return lacksModules(model)
        ? evBidifac(model, progress).model().likelihood(model.likelihood())
        : model;
  }

  private Recipe recipe(Method chosen, Model model) {
    OptionalInt rank = statedRank(model);
    return switch (chosen) {
      case ARRR -> Recipe.augmentedRrr();
      case SOFT_IMPUTE ->
          Choices.apply(Recipe.softImpute(), "--lambda", options.lambda, Recipe::lambda);
      case HARD_IMPUTE ->
          rank.isPresent() ? Recipe.hardImpute().rank(rank.getAsInt()) : Recipe.hardImpute();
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
