package org.rankwise.recipe;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.rankwise.core.check.Checks;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.layered.Biclustering;
import org.rankwise.recipe.layered.Coss;
import org.rankwise.recipe.layered.ManifoldSearch;
import org.rankwise.recipe.layered.Sess;
import org.rankwise.recipe.layered.SparseSvd;
import org.rankwise.recipe.support.RecipeTerms;
import org.rankwise.recipe.support.RegressionRun;

/**
 * Regressions whose coefficients are a sum of sparse rank-one layers. Each fits a model's intercept
 * and its one regression term, and lists the non-zero loadings in the table "layers". Responses may
 * be missing. Penalties and loadings refer to the data as the model scales them, but SESS and COSS
 * never scale the responses: that would raise pure noise to the size of their factors.
 */
public final class LayeredRegression {
  /** How {@link #sparseSvd} takes its layers from the data. */
  public enum Extraction {
    /** Each from what the earlier ones leave, with weights from the pilot's layer. */
    SEQUENTIAL,
    /** The same, with weights from a rank-one fit of what is left. It selects the worst. */
    SEQUENTIAL_RESIDUAL,
    /** Each from what the pilot's other layers leave. */
    EXCLUSIVE,
    /** Exclusive extraction, and then once more with its layers in place of the pilot's. */
    ITERATED
  }

  /** How {@link #sparseSvd} chooses a layer's lambda. */
  public enum LayerCriterion {
    /** The Bayesian information criterion. */
    BIC,
    /** Akaike's criterion, which misses less where the signal is very weak. */
    AIC,
    /** Generalised cross-validation, which behaves like AIC. */
    GCV,
    /** Cross-validation over cells, with weights from each fold's own pilot. */
    CV
  }

  /** Changes to {@link #coss}. */
  public enum CossVariant {
    /** Keeps the lasso's shrunken coefficients instead of refitting on their support. */
    NO_REFIT,
    /** Repairs the covariance by raising its eigenvalues, which takes one decomposition. */
    CLIPPING,
    /** Puts SCAD, with a = 3.7, in place of the lasso's penalty. */
    SCAD
  }

  private LayeredRegression() {}

  /** The sparse SVD of Chen, Chan and Stenseth, by iterated extraction and BIC. */
  public static Recipe sparseSvd() {
    return sparseSvd(Extraction.ITERATED, LayerCriterion.BIC);
  }

  /**
   * The sparse SVD. Each layer d u v' has a lambda of its own, and minimises |Y - d X u v'|^2 / 2 +
   * lambda sum of |d u_j v_i| / (the pilot's d u_j v_i)^2. A model with one low-rank term and no
   * predictors is biclustered: its rows take the predictors' place.
   */
  public static Recipe sparseSvd(Extraction extraction, LayerCriterion criterion) {
    SparseSvd method =
        new SparseSvd(
            extraction == Extraction.EXCLUSIVE || extraction == Extraction.ITERATED,
            extraction == Extraction.SEQUENTIAL_RESIDUAL || extraction == Extraction.ITERATED,
            criterion == LayerCriterion.CV
                ? Optional.empty()
                : Optional.of(Criterion.valueOf(criterion.name())));
    return Recipe.of(
        "sparse-svd",
        Choice.RULE,
        criterion == LayerCriterion.CV ? Choice.VALIDATED : Choice.RULE,
        (model, options) ->
            RecipeTerms.regressions(model).isEmpty()
                ? new Biclustering(model, options).fit(method)
                : method.regress(new RegressionRun(model, options)));
  }

  /**
   * SESS: for each principal component z of the responses, the scaled lasso |z - X u|^2 / (2 n
   * sigma) + sigma / 2 + lambda |u|_1. By default lambda is sqrt(log(p) / (2 n)).
   */
  public static Recipe sess() {
    return sess(OptionalInt.empty());
  }

  /** SESS with this N, and not min(n, q), in the rank criterion. A larger N finds more factors. */
  public static Recipe sess(int criterionSize) {
    return sess(OptionalInt.of(Checks.atLeast("The size in the rank criterion", 2, criterionSize)));
  }

  private static Recipe sess(OptionalInt criterionSize) {
    return Recipe.of(
        "sess",
        Choice.RULE,
        Choice.RULE,
        (model, options) -> Sess.fit(new RegressionRun(model, options, true), criterionSize));
  }

  /**
   * COSS: for each principal component z of the responses, the lasso u'G u / 2 - rho'u + lambda
   * |u|_1, where G and rho stand in for X'X / n and X'z / n. It is for predictors that were
   * recorded with error. It also corrects for the holes of a {@link
   * org.rankwise.model.Terms#meanFilledRegression}, which must be missing completely at random. The
   * estimate predicts from clean predictors.
   */
  public static Recipe coss(Corruption corruption, CossVariant... variants) {
    Set<CossVariant> chosen = Set.copyOf(Arrays.asList(variants));
    Coss.Settings settings =
        new Coss.Settings(
            corruption::moments,
            !chosen.contains(CossVariant.NO_REFIT),
            chosen.contains(CossVariant.CLIPPING),
            chosen.contains(CossVariant.SCAD) ? Sparsity.SCAD : Sparsity.SOFT);
    return Recipe.of(
        "coss",
        Choice.RULE,
        Choice.RULE,
        (model, options) -> new Coss(model, options, settings).fit());
  }

  /**
   * The co-sparse factor regression of Yoshikawa and Kawano. It minimises |Y - X U D V'|^2 / (2 n)
   * + lambda (sum of |u / pilot's u| + sum of |v / pilot's v|) under U'X'X U = n I and V'V = I. BIC
   * tunes each side's lambda, and a fixed one applies to both. The predictors must have full rank.
   */
  public static Recipe manifold() {
    return Recipe.regression(
        "manifold", Choice.RULE, Choice.RULE, run -> new ManifoldSearch(run, run.lambda()).fit());
  }

  /** The same, with this penalty on the responses' loadings, so that lambda is the predictors'. */
  public static Recipe manifold(double responseLambda) {
    OptionalDouble fixed =
        OptionalDouble.of(
            responseLambda == 0 ? 0 : Checks.positive("The responses' lambda", responseLambda));
    return Recipe.regression(
        "manifold", Choice.RULE, Choice.RULE, run -> new ManifoldSearch(run, fixed).fit());
  }
}
