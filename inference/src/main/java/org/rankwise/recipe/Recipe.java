package org.rankwise.recipe;

import java.util.function.BiFunction;
import org.rankwise.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.random.Parallel;

/**
 * A named point estimator. It takes a Gaussian model's data, scaling and terms, and puts its own
 * priors on them: intercepts and row effects become flat, and of any other prior only a stated
 * number of factors is kept, as a cap on the rank. Immutable: each method returns a changed copy.
 */
public final class Recipe {
  private final BiFunction<Model, Options, Estimate> procedure;
  private final Options options;

  private Recipe(BiFunction<Model, Options, Estimate> procedure, Options options) {
    this.procedure = procedure;
    this.options = options;
  }

  private static Recipe of(String name, BiFunction<Model, Options, Estimate> procedure) {
    return new Recipe(
        procedure, new Options(name, PosteriorMode.solver(), 5, 1, Parallel.defaultThreads()));
  }

  /** Soft-impute for a model with one low-rank term, with lambda chosen by cross-validation. */
  public static Recipe softImpute() {
    return of("soft-impute", (model, options) -> new Imputation(model, options).soft());
  }

  /** Minimises half the squared error plus lambda times the nuclear norm, on the scaled data. */
  public static Recipe softImpute(double lambda) {
    Checks.positive("lambda", lambda);
    return of("soft-impute", (model, options) -> new Imputation(model, options).soft(lambda));
  }

  /** Hard-impute for a model with one low-rank term, with the rank chosen by cross-validation. */
  public static Recipe hardImpute() {
    return of("hard-impute", (model, options) -> new Imputation(model, options).hard());
  }

  /** Minimises the squared error, locally, over the matrices of at most this rank. */
  public static Recipe hardImpute(int rank) {
    Checks.atLeast("The rank", 0, rank);
    return of("hard-impute", (model, options) -> new Imputation(model, options).hard(rank));
  }

  /** Empirical variational Bayes for a model with one low-rank term. It has nothing to tune. */
  public static Recipe evb() {
    return of("evb", LinkedDecomposition::singleMatrix);
  }

  /**
   * EV-BIDIFAC: empirical variational Bayes for the modules of a linked table. A model with no
   * low-rank term gets every module, or those that a search finds if there are too many; the
   * estimate's {@link Fit#model} has them.
   */
  public static Recipe evBidifac() {
    return of("ev-bidifac", LinkedDecomposition::empiricalBayes);
  }

  /**
   * BIDIFAC, which is UNIFAC for blocks linked on one side: each module has a nuclear-norm penalty
   * at the edge of the noise. Modules are chosen as for {@link #evBidifac}.
   */
  public static Recipe bidifac() {
    return of("bidifac", LinkedDecomposition::softThresholded);
  }

  /** aRRR, mRRR or maRRR, according to the model's terms; {@link Cohorts} makes such models. */
  public static Recipe augmentedRrr() {
    return of("augmented-rrr", AugmentedRegression::fit);
  }

  /** Sets the engine. Its tolerance applies to the last fit; its cap and its listener to all. */
  public Recipe solver(PosteriorMode solver) {
    return new Recipe(
        procedure,
        new Options(options.name(), solver, options.folds(), options.seed(), options.threads()));
  }

  /** Sets the number of folds of any cross-validation; the default is 5. */
  public Recipe folds(int count) {
    Checks.atLeast("The number of folds", 2, count);
    return new Recipe(
        procedure,
        new Options(options.name(), options.solver(), count, options.seed(), options.threads()));
  }

  /** Sets the seed that deals the folds; the default is 1. */
  public Recipe seed(long seed) {
    return new Recipe(
        procedure,
        new Options(options.name(), options.solver(), options.folds(), seed, options.threads()));
  }

  /** Sets how many folds run at once, which does not change the result. */
  public Recipe threads(int count) {
    Checks.atLeast("The number of threads", 1, count);
    return new Recipe(
        procedure,
        new Options(options.name(), options.solver(), options.folds(), options.seed(), count));
  }

  /** Fits a model, and returns the estimate in the data's original units. */
  public Estimate fit(Model model) {
    if (!(model.likelihood() instanceof GaussianMixtureLikelihood mixture
        && mixture.isGaussian())) {
      throw new BadInputException(
          options.name()
              + " needs Gaussian noise, not the likelihood ("
              + model.likelihood()
              + "). Use a sampler, or give PosteriorMode a model with a known noise variance.");
    }
    return procedure.apply(model, options);
  }
}
