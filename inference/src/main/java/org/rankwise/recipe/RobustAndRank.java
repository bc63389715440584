package org.rankwise.recipe;

import org.rankwise.model.Scaling;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.nuclear.NuclearRegression;
import org.rankwise.recipe.robust.RobustRegression;
import org.rankwise.recipe.robust.ShiftRule;
import org.rankwise.recipe.support.RegressionRun;

/**
 * Reduced-rank regressions that resist outliers, settle the rank or shrink it. Each fits a model's
 * intercept and its one regression term X B, and leaves out any low-rank term. Responses may be
 * missing, except for {@link #stars} and {@link #robustWhitened}.
 */
public final class RobustAndRank {
  /** What chooses the rank of {@link #stars}. */
  public enum Selector {
    /** The weakest penalty at which 100 subsamples of the rows agree on the rank. */
    STABILITY,
    /** Akaike's criterion. */
    AIC,
    /** The Bayesian criterion. */
    BIC,
    /** The generalised criterion, with the weight log(log(n q)) log(p q). */
    GIC,
    /** The criterion with the weight 2 log(p q). */
    BICP,
    /** Generalised cross-validation. */
    GCV,
    /** RSS / (n q - 2 df). */
    PIC,
    /** Cross-validation over rows. */
    CV
  }

  /** How {@link #nuclear} makes the problem smaller. The solution is the same. */
  public enum Presolve {
    /** Once for the whole path, to the row spaces of X and of the least-squares fit. */
    REDUCTION,
    /** At each lambda, by Zhou and Zhao's rule. It needs complete responses and a free rank. */
    SCREENING,
    /** Not at all. */
    NONE
  }

  private RobustAndRank() {}

  /**
   * Minimises |Y - X B - C|^2 / 2 + lambda^2 / 2 for each non-zero row of the shift C, under a
   * limit on the rank of B. She and Chen's criterion chooses both. The table "outliers" lists those
   * rows.
   */
  public static Recipe robust() {
    return robustRows(Sparsity.HARD);
  }

  /** As {@link #robust}, with this penalty on the length of each row's shift. */
  public static Recipe robustRows(Sparsity penalty) {
    return shifted(ShiftRule.penalised(penalty, true));
  }

  /** As {@link #robust}, for outlying cells, with this penalty on each cell's shift. */
  public static Recipe robustCells(Sparsity penalty) {
    return shifted(ShiftRule.penalised(penalty, false));
  }

  /**
   * As {@link #robustRows}, with the loss tr(R S^-1 R'), where S is a robust estimate of the
   * noise's covariance. Correlated noise then passes for an outlier less often. Responses must be
   * complete.
   */
  public static Recipe robustWhitened(Sparsity penalty) {
    return Recipe.of(
        "robust",
        Choice.RULE,
        Choice.RULE,
        (model, options) ->
            new RobustRegression(
                    new RegressionRun(model, options, true), ShiftRule.penalised(penalty, true))
                .fitWhitened());
  }

  /** Least trimmed squares: as {@link #robust}, with this many rows set aside and no lambda. */
  public static Recipe trimmedRows(int count) {
    return shifted(ShiftRule.trimming(count, true));
  }

  /** As {@link #trimmedRows}, with this many cells set aside. */
  public static Recipe trimmedCells(int count) {
    return shifted(ShiftRule.trimming(count, false));
  }

  private static Recipe shifted(ShiftRule rule) {
    return Recipe.of(
        "robust",
        Choice.RULE,
        rule.trimmed().isPresent() ? Choice.NONE : Choice.RULE,
        (model, options) ->
            new RobustRegression(new RegressionRun(model, options, true), rule)
                .fit(model.scaling() == Scaling.STANDARDIZE));
  }

  /**
   * The adaptive nuclear norm, which takes each singular value d of the least-squares fit to max(d
   * - lambda / d^2, 0), with the least lambda at which subsamples agree on the rank.
   */
  public static Recipe stars() {
    return stars(Selector.STABILITY);
  }

  /** The adaptive nuclear norm. A fixed rank or lambda takes the selector's place. */
  public static Recipe stars(Selector selector) {
    return Recipe.regression(
            "stars", Choice.RULE, Choice.RULE, run -> new RankSelection(run, selector).fit())
        .validatingIf(
            options ->
                selector == Selector.CV && options.rank().isEmpty() && options.lambda().isEmpty());
  }

  /**
   * Half the squared error plus a cross-validated lambda times the coefficients' nuclear norm. If
   * the model standardises, the folds also choose whether the responses are; a fixed lambda applies
   * to the model's own scaling.
   */
  public static Recipe nuclear() {
    return nuclear(Presolve.REDUCTION);
  }

  /** As {@link #nuclear()}. A fixed rank is a cap. The table "path" lists the fits on the way. */
  public static Recipe nuclear(Presolve presolve) {
    NuclearRegression.Restriction restriction =
        switch (presolve) {
          case REDUCTION -> NuclearRegression.Restriction.ROW_SPACES;
          case SCREENING -> NuclearRegression.Restriction.SAFE_BOUNDS;
          case NONE -> NuclearRegression.Restriction.NONE;
        };
    return Recipe.of(
        "nuclear",
        Choice.RULE,
        Choice.VALIDATED,
        (model, options) -> NuclearRegression.fit(model, options, restriction));
  }

  /** See {@link SparseRegression#varying}. */
  public static Recipe varying(String index, int splines, Sparsity penalty, int keep) {
    return SparseRegression.varying(index, splines, penalty, keep);
  }
}
