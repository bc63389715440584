package org.rankwise.recipe;

import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.debiased.Debiased;
import org.rankwise.debiased.DebiasedFit;
import org.rankwise.fit.Engine;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.recipe.completion.Imputation;
import org.rankwise.recipe.completion.LikelihoodPath;
import org.rankwise.recipe.linked.AugmentedRegression;
import org.rankwise.recipe.linked.LinkedDecomposition;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RegressionRun;

/**
 * A named point estimator, run by the MAP engine or by a solver of its own, and not always a
 * posterior mode. It takes a model's data, scaling and terms, and replaces their priors: intercepts
 * and row effects become flat, and of any other prior only a stated number of factors is kept, as a
 * cap on the rank. It needs Gaussian noise and no cell weights, unless it says otherwise. Penalties
 * apply to the data as the model scales them.
 *
 * <p>{@link SparseRegression}, {@link LayeredRegression}, {@link RobustAndRank} and {@link TwoStep}
 * make further recipes. Immutable: each method returns a changed copy.
 */
public final class Recipe implements Engine {
  /** The models that a recipe can fit. */
  enum Takes {
    GAUSSIAN,
    WEIGHTED_GAUSSIAN,
    ANY_LIKELIHOOD
  }

  /** What a recipe can honour. Its folds have a use under the options for which it validates. */
  private record Abilities(
      Choice rank, Choice lambda, Takes takes, Predicate<RecipeOptions> validates) {}

  private final BiFunction<Model, RecipeOptions, Estimate> procedure;
  private final Abilities abilities;
  private final RecipeOptions options;
  private final boolean foldsGiven;

  private Recipe(
      BiFunction<Model, RecipeOptions, Estimate> procedure,
      Abilities abilities,
      RecipeOptions options,
      boolean foldsGiven) {
    this.procedure = procedure;
    this.abilities = abilities;
    this.options = options;
    this.foldsGiven = foldsGiven;
  }

  private static Recipe of(String name, BiFunction<Model, RecipeOptions, Estimate> procedure) {
    return of(name, Choice.NONE, Choice.NONE, procedure);
  }

  /** Makes a recipe that chooses its rank and its lambda in these ways. */
  static Recipe of(
      String name,
      Choice rank,
      Choice lambda,
      BiFunction<Model, RecipeOptions, Estimate> procedure) {
    Predicate<RecipeOptions> validates =
        options ->
            (rank == Choice.VALIDATED && options.rank().isEmpty())
                || (lambda == Choice.VALIDATED && options.lambda().isEmpty());
    return new Recipe(
        procedure,
        new Abilities(rank, lambda, Takes.GAUSSIAN, validates),
        RecipeOptions.defaults(name),
        false);
  }

  /** Does the same for a model with one regression term. */
  static Recipe regression(
      String name, Choice rank, Choice lambda, Function<RegressionRun, Estimate> procedure) {
    return of(
        name, rank, lambda, (model, options) -> procedure.apply(new RegressionRun(model, options)));
  }

  /** Declares that the procedure honours more than plain Gaussian noise. */
  Recipe taking(Takes models) {
    return new Recipe(
        procedure,
        new Abilities(abilities.rank, abilities.lambda, models, abilities.validates),
        options,
        foldsGiven);
  }

  /** Declares when the procedure needs folds, if its rank and lambda alone do not tell. */
  Recipe validatingIf(Predicate<RecipeOptions> validates) {
    return new Recipe(
        procedure,
        new Abilities(abilities.rank, abilities.lambda, abilities.takes, validates),
        options,
        foldsGiven);
  }

  private Recipe with(RecipeOptions changed) {
    return new Recipe(procedure, abilities, changed, foldsGiven);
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
   * The mode under any smooth likelihood, cell weights and offset, with a nuclear-norm penalty in
   * place of each factor prior. A term's penalty is lambda times the largest singular value that
   * noise alone gives its gradient, so from about 1 up noise leaves it at zero. Lambda, unless
   * fixed, and any learned variances or dispersions maximise the likelihood of held-out cells.
   * Other priors are kept, but levels with a learned scale get an sd of 1 in working units.
   */
  public static Recipe penalisedLikelihood() {
    return of(
            "map",
            Choice.NONE,
            Choice.VALIDATED,
            (model, options) -> new LikelihoodPath(model, options).fit())
        .taking(Takes.ANY_LIKELIHOOD)
        // Learned variances need folds whatever lambda is.
        .validatingIf(options -> true);
  }

  /**
   * Empirical variational Bayes for a model with one M x N low-rank term. With t = d^2 - (M + N)
   * s^2, a singular value d that stands above the noise becomes (t + sqrt(t^2 - 4 M N s^4)) / (2
   * d). The noise sd s has the least free energy, so there is nothing to tune.
   */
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

  /**
   * aRRR, mRRR or maRRR, according to the model's terms; {@link Cohorts} makes such models. In
   * units of the noise sd it minimises half the squared error, plus (sqrt(m) + sqrt(rank X)) |X
   * B|_* for each regression and (sqrt(m) + sqrt(n)) |L|_* for each low-rank term, with m responses
   * and n rows.
   */
  public static Recipe augmentedRrr() {
    return of("arrr", AugmentedRegression::fit);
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

  /**
   * Sets the number of folds; the default is 5. {@link #fit} refuses them if nothing is left for
   * cross-validation to choose.
   */
  public Recipe folds(int count) {
    return new Recipe(
        procedure,
        abilities,
        options.withFolds(Checks.atLeast("The number of folds", 2, count)),
        true);
  }

  /** Sets the seed of folds, subsamples and simulations; the default is 1. */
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
    require(abilities.rank, "rank");
    return with(options.withRank(Checks.atLeast("The rank", 0, fixed)));
  }

  /** Fixes the penalty that the recipe would choose, or refuses if it chooses none. */
  public Recipe lambda(double fixed) {
    require(abilities.lambda, "lambda");
    if (!(fixed >= 0 && Double.isFinite(fixed))) {
      throw new BadInputException(
          "lambda must be zero or a positive number, but is " + fixed + ".");
    }
    return with(options.withLambda(fixed));
  }

  /** Tells whether {@link #folds} matters. */
  public boolean crossValidates() {
    return abilities.validates.test(options);
  }

  private void require(Choice choice, String setting) {
    if (choice == Choice.NONE) {
      throw new BadInputException(options.name() + " has no " + setting + " to fix. Leave it out.");
    }
  }

  /** Fits a model, and returns the estimate in the data's original units. */
  @Override
  public Estimate fit(Model given) {
    Model model = given.asDeclared();
    if (foldsGiven && !abilities.validates.test(options)) {
      throw new BadInputException(
          options.name()
              + " has nothing left for cross-validation to choose, so it takes no folds. Leave them out.");
    }
    UnsupportedParts.refuse(model, options.name());
    if (abilities.takes != Takes.ANY_LIKELIHOOD
        && !(model.likelihood() instanceof GaussianMixtureLikelihood mixture
            && mixture.isGaussian())) {
      throw new BadInputException(
          options.name()
              + " needs Gaussian noise, not the likelihood ("
              + model.likelihood()
              + "). Use a sampler, or map (Recipe.penalisedLikelihood).");
    }
    if (model.weights().isPresent() && abilities.takes == Takes.GAUSSIAN) {
      throw new BadInputException(
          options.name()
              + " cannot honour cell weights. Leave them out, or use soft-impute, hard-impute, two-step, vb or a sampler.");
    }
    if (model.offset().isPresent() && abilities.takes != Takes.ANY_LIKELIHOOD) {
      throw new BadInputException(
          options.name()
              + " cannot honour an offset. Subtract it from the responses, or use map, vb or a sampler.");
    }
    return options.run(model, procedure);
  }
}
