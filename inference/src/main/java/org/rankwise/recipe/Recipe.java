package org.rankwise.recipe;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.rankwise.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.debiased.Debiased;
import org.rankwise.debiased.DebiasedFit;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.modules.AugmentedRegression;
import org.rankwise.modules.LinkedDecomposition;
import org.rankwise.random.Parallel;
import org.rankwise.run.Options;
import org.rankwise.run.RegressionRun;
import org.rankwise.validated.Imputation;
import org.rankwise.validated.LikelihoodPath;

/**
 * A named point estimator. It takes a model's data, scaling and terms, and puts its own priors on
 * them: intercepts and row effects become flat, and of any other prior only a stated number of
 * factors is kept, as a cap on the rank. It needs Gaussian noise and no cell weights, unless it
 * says otherwise. Penalties apply to the data as the model scales them.
 *
 * <p>{@link SparseRegression}, {@link LayeredRegression}, {@link RobustAndRank} and {@link TwoStep}
 * make further recipes. Immutable: each method returns a changed copy.
 */
public final class Recipe {
  /** The models that a recipe can fit. */
  enum Takes {
    GAUSSIAN,
    WEIGHTED_GAUSSIAN,
    ANY_LIKELIHOOD
  }

  private final BiFunction<Model, Options, Estimate> procedure;
  private final Choice rank;
  private final Choice lambda;
  private final Takes takes;
  private final Options options;

  private Recipe(
      BiFunction<Model, Options, Estimate> procedure,
      Choice rank,
      Choice lambda,
      Takes takes,
      Options options) {
    this.procedure = procedure;
    this.rank = rank;
    this.lambda = lambda;
    this.takes = takes;
    this.options = options;
  }

  private static Recipe of(String name, BiFunction<Model, Options, Estimate> procedure) {
    return of(name, Choice.NONE, Choice.NONE, procedure);
  }

  /** Makes a recipe that chooses its rank and its lambda in these ways. */
  static Recipe of(
      String name, Choice rank, Choice lambda, BiFunction<Model, Options, Estimate> procedure) {
    return new Recipe(procedure, rank, lambda, Takes.GAUSSIAN, Options.defaults(name));
  }

  /** Does the same for a model with one regression term. */
  static Recipe regression(
      String name, Choice rank, Choice lambda, Function<RegressionRun, Estimate> procedure) {
    return of(
        name, rank, lambda, (model, options) -> procedure.apply(new RegressionRun(model, options)));
  }

  /** Declares that the procedure honours more than plain Gaussian noise. */
  Recipe taking(Takes models) {
    return new Recipe(procedure, rank, lambda, models, options);
  }

  private Recipe with(Options changed) {
    return new Recipe(procedure, rank, lambda, takes, changed);
  }

  /**
   * Soft-impute for a model with one low-rank term L. It minimises sum w (y - mean)^2 / 2 + lambda
   * |L|_*, with any cell weights w scaled to a mean of 1. Lambda is cross-validated unless fixed.
   */
  public static Recipe softImpute() {
    return of(
            "soft-impute",
            Choice.NONE,
            Choice.VALIDATED,
            (model, options) -> new Imputation(model, options).soft())
        .taking(Takes.WEIGHTED_GAUSSIAN);
  }

  /** The same with lambda fixed. */
  public static Recipe softImpute(double lambda) {
    return softImpute().lambda(lambda);
  }

  /**
   * Hard-impute for a model with one low-rank term. It finds a local minimum of sum w (y - mean)^2
   * under a limit on the rank, which is cross-validated unless fixed.
   */
  public static Recipe hardImpute() {
    return of(
            "hard-impute",
            Choice.VALIDATED,
            Choice.NONE,
            (model, options) -> new Imputation(model, options).hard())
        .taking(Takes.WEIGHTED_GAUSSIAN);
  }

  /** The same with the rank fixed. */
  public static Recipe hardImpute(int rank) {
    return hardImpute().rank(rank);
  }

  /**
   * The mode under any smooth likelihood and any cell weights, with a nuclear-norm penalty in place
   * of each factor prior. A term's penalty is lambda times the largest singular value that noise
   * alone gives its gradient, so from about 1 up noise leaves it at zero. Lambda, unless fixed, and
   * any learned variances or dispersions maximise the likelihood of held-out cells. Other priors
   * are kept, but levels with a learned scale get an sd of 1 in working units.
   */
  public static Recipe penalisedLikelihood() {
    return of(
            "map",
            Choice.NONE,
            Choice.VALIDATED,
            (model, options) -> new LikelihoodPath(model, options).fit())
        .taking(Takes.ANY_LIKELIHOOD);
  }

  /** Empirical variational Bayes for a model with one low-rank term. It has nothing to tune. */
  public static Recipe evb() {
    return of("evb", LinkedDecomposition::singleMatrix);
  }

  /**
   * EV-BIDIFAC: empirical variational Bayes for the modules of a linked table. A model with no
   * low-rank term gets every module, or those that a search finds if there are too many; the
   * estimate's {@link Estimate#model} has them.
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

  /**
   * {@link Debiased} on the model's responses, whatever its terms. It is no posterior mode, and its
   * estimate is a {@link DebiasedFit}, which has intervals.
   */
  public static Recipe debiased() {
    return of(
        "debiased",
        Choice.RULE,
        Choice.RULE,
        (model, options) -> {
          Debiased plain = Debiased.estimator().seed(options.seed()).solver(options.solver());
          Debiased ranked =
              options.rank().isPresent() ? plain.rank(options.rank().getAsInt()) : plain;
          return (options.lambda().isPresent()
                  ? ranked.lambda(options.lambda().getAsDouble())
                  : ranked)
              .fit(model.responses());
        });
  }

  /** Sets the engine. Its tolerance applies to the last fit; its cap and its listener to all. */
  public Recipe solver(PosteriorMode solver) {
    return with(options.withSolver(solver));
  }

  /** Sets the number of folds of any cross-validation; the default is 5. */
  public Recipe folds(int count) {
    return with(options.withFolds(Checks.atLeast("The number of folds", 2, count)));
  }

  /** Sets the seed that deals the folds; the default is 1. */
  public Recipe seed(long seed) {
    return with(options.withSeed(seed));
  }

  /**
   * Sets the number of threads, on which the result does not depend; the default is one per
   * processor.
   */
  public Recipe threads(int count) {
    return with(options.withThreads(Checks.atLeast("The number of threads", 1, count)));
  }

  /** Fixes the rank that the recipe would choose, or refuses if it chooses none. */
  public Recipe rank(int fixed) {
    require(rank, "rank");
    return with(options.withRank(Checks.atLeast("The rank", 0, fixed)));
  }

  /** Fixes the penalty that the recipe would choose, or refuses if it chooses none. */
  public Recipe lambda(double fixed) {
    require(lambda, "lambda");
    if (!(fixed >= 0 && Double.isFinite(fixed))) {
      throw new BadInputException(
          "lambda must be zero or a positive number, but is " + fixed + ".");
    }
    return with(options.withLambda(fixed));
  }

  /**
   * Tells whether anything is left for cross-validation to choose, so that {@link #folds} matters.
   */
  public boolean crossValidates() {
    return (rank == Choice.VALIDATED && options.rank().isEmpty())
        || (lambda == Choice.VALIDATED && options.lambda().isEmpty());
  }

  private void require(Choice choice, String setting) {
    if (choice == Choice.NONE) {
      throw new BadInputException(options.name() + " has no " + setting + " to fix. Leave it out.");
    }
  }

  /** Fits a model, and returns the estimate in the data's original units. */
  public Estimate fit(Model model) {
    if (takes != Takes.ANY_LIKELIHOOD
        && !(model.likelihood() instanceof GaussianMixtureLikelihood mixture
            && mixture.isGaussian())) {
      throw new BadInputException(
          options.name()
              + " needs Gaussian noise, not the likelihood ("
              + model.likelihood()
              + "). Use a sampler, or map (Recipe.penalisedLikelihood).");
    }
    if (model.weights().isPresent() && takes == Takes.GAUSSIAN) {
      throw new BadInputException(
          options.name()
              + " cannot honour cell weights. Leave them out, or use soft-impute, hard-impute, two-step, vb or a sampler.");
    }
    return Parallel.lending(options.threads(), () -> procedure.apply(model, options));
  }
}
