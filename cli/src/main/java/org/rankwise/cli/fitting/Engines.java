package org.rankwise.cli.fitting;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.options.Choices;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.method.catalogue.MethodCatalogue;
import org.rankwise.method.catalogue.ModelTraits;
import org.rankwise.method.catalogue.Plan;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;
import org.rankwise.output.DrawFiles;
import org.rankwise.output.ResultFolder;
import org.rankwise.recipe.Recipe;
import picocli.CommandLine.Model.CommandSpec;

/** Applies the options to the library's plan for a method. */
final class Engines {
  /**
   * Below this many multiplications in a Gram matrix of the data, OpenBLAS is not worth loading.
   */
  private static final double TINY = 50_000;

  static final String SAMPLERS = "to the samplers, such as --method gibbs";

  private final FitOptions options;
  private final MethodCatalogue.Item method;
  private final Backend backend;
  private final @Nullable Recipe familyRecipe;

  /** Checks the options that need no model, and selects the back end. */
  Engines(FitOptions options, CommandSpec spec, Job job) {
    this.options = options;
    method = Choices.parse("--method", options.engine.method, MethodCatalogue.of(spec.name()));
    checkSampling(method);
    RecipeFamilies families = new RecipeFamilies(spec);
    families.refuseOthersOptions(method);
    backend = options.run.start();
    Optional<RecipeFamily> family = families.of(method);
    family.ifPresent(own -> job.note(own.read(options.input)));
    familyRecipe = family.map(own -> own.recipe(method.name())).orElse(null);
  }

  boolean usesFamily() {
    return familyRecipe != null;
  }

  /** Tells whether the method takes any likelihood, in any column. */
  boolean takesAnyLikelihood() {
    return method.samples();
  }

  /** Returns the plan for a model, refusing an option that it cannot honour. */
  Plan suitedTo(Model model) {
    if (backend == Backend.AUTO && isTiny(model)) {
      Backend.JAVA.select();
    }
    Plan plan =
        familyRecipe == null
            ? Plan.of(method, model)
            : new Plan(method, familyRecipe, Plan.Start.RANDOM);
    checkSampling(plan.method());
    if (plan.engine() instanceof Recipe recipe) {
      Plan tuned = plan.with(tuned(recipe));
      Plan ranked = Choices.naming("--rank", () -> tuned.atStatedRank(model));
      refuseIdleTuning(ranked, model);
      return ranked;
    }
    Choices.refuseUnless(false, "--lambda", options.engine.lambda, "to the penalised methods");
    Choices.refuseUnless(false, "--folds", options.engine.folds, "to the penalised methods");
    return plan.engine() instanceof Mcmc sampler
        ? SamplingSetup.tuned(plan, sampler, options, model)
        : plan;
  }

  /** Fits, adding a sampler's checkpoints and any files of draws to the folder. */
  Fit fit(Plan plan, Model model, ResultFolder folder, Progress progress) {
    if (!(plan.engine() instanceof Mcmc sampler)) {
      return plan.fit(model, options.run.seed, progress);
    }
    Mcmc ready = sampler.checkpoints(options.sampler.checkpoints(folder, options.output.console));
    if (!options.sampler.saveDraws) {
      return plan.with(ready).fit(model, options.run.seed, progress);
    }
    try (DrawFiles files = new DrawFiles(folder, options.sampler.chainCount())) {
      Fit fit = plan.with(ready.sink(files)).fit(model, options.run.seed, progress);
      files.finish((Posterior) fit);
      return fit;
    }
  }

  private void checkSampling(MethodCatalogue.Item chosen) {
    options.sampler.check(chosen.samples(), SAMPLERS);
    options.tuning.check(chosen.samples(), SAMPLERS);
  }

  private void refuseIdleTuning(Plan plan, Model model) {
    if (plan.method().name().equals("map")) {
      Choices.refuseUnless(
          ModelTraits.learnsRank(model),
          "--lambda",
          options.engine.lambda,
          "to a model with factors");
    } else {
      Choices.refuseUnless(
          plan.engine() instanceof Recipe recipe && recipe.crossValidates(),
          "--folds",
          options.engine.folds,
          "where cross-validation chooses lambda or the rank");
    }
  }

  private Recipe tuned(Recipe plain) {
    Recipe threaded = plain.threads(options.run.threads);
    Recipe penalised = Choices.apply(threaded, "--lambda", options.engine.lambda, Recipe::lambda);
    return Choices.apply(penalised, "--folds", options.engine.folds, Recipe::folds);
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
}
