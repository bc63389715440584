package org.rankwise.recipe.support;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import org.rankwise.core.random.Parallel;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.model.Model;

/** A recipe's name and settings. A rank or lambda that is absent is the recipe's to choose. */
public record RecipeOptions(
    String name,
    PosteriorMode solver,
    int folds,
    long seed,
    int threads,
    OptionalInt rank,
    OptionalDouble lambda) {
  public static RecipeOptions defaults(String name) {
    return new RecipeOptions(
        name,
        PosteriorMode.solver(),
        5,
        1,
        Parallel.defaultThreads(),
        OptionalInt.empty(),
        OptionalDouble.empty());
  }

  /**
   * Returns the defaults of a recipe that runs as a stage of this one, on its solver and threads.
   */
  public RecipeOptions stage(String recipe) {
    return defaults(recipe).withSolver(solver).withThreads(threads);
  }

  /** Runs a procedure under these options, lending it their threads. */
  public Estimate run(Model model, BiFunction<Model, RecipeOptions, Estimate> procedure) {
    Parallel.stopIfInterrupted();
    return Parallel.lending(threads, () -> procedure.apply(model, this));
  }

  /** Returns the engine for fits that only lead to the last one. */
  public PosteriorMode roughSolver() {
    return solver.tolerance(1e-3);
  }

  /** Returns the engine's stopping rule, for the solvers of penalised regression. */
  public Accuracy accuracy() {
    return new Accuracy(solver.tolerance(), solver.maxIterations(), solver.progress());
  }

  public RecipeOptions withSolver(PosteriorMode other) {
    return new RecipeOptions(name, other, folds, seed, threads, rank, lambda);
  }

  public RecipeOptions withFolds(int count) {
    return new RecipeOptions(name, solver, count, seed, threads, rank, lambda);
  }

  public RecipeOptions withSeed(long other) {
    return new RecipeOptions(name, solver, folds, other, threads, rank, lambda);
  }

  public RecipeOptions withThreads(int count) {
    return new RecipeOptions(name, solver, folds, seed, count, rank, lambda);
  }

  public RecipeOptions withRank(int fixed) {
    return new RecipeOptions(name, solver, folds, seed, threads, OptionalInt.of(fixed), lambda);
  }

  public RecipeOptions withLambda(double fixed) {
    return new RecipeOptions(name, solver, folds, seed, threads, rank, OptionalDouble.of(fixed));
  }
}
