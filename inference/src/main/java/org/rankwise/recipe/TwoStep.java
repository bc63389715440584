package org.rankwise.recipe;

import java.util.Optional;
import java.util.OptionalDouble;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.recipe.twostep.TwoStepRun;

/**
 * Sun's completion with covariates X of the rows and Z of the columns. It minimises
 *
 * <pre>sum w (Y - X H Z' - L)^2 / (N T) + covariateLambda sum |H| + lambda |L|_*</pre>
 *
 * <p>X and Z are standardised and given a constant, so H holds main effects and interactions; its
 * constant is free. The weights are the model's or, if it has none, one over the probability of
 * being observed, from a logistic regression on X and Z. Of the model's terms only a stated rank is
 * used, as a cap. The estimate's table "covariates" has H in the covariates' own units.
 *
 * <p>Immutable: each option returns a changed copy.
 */
public final class TwoStep {
  private final Optional<Table> rows;
  private final Optional<Table> columns;
  private final OptionalDouble covariateLambda;

  private TwoStep(Optional<Table> rows, Optional<Table> columns, OptionalDouble covariateLambda) {
    this.rows = rows;
    this.columns = columns;
    this.covariateLambda = covariateLambda;
  }

  /** Starts with no covariates. */
  public static TwoStep completion() {
    return new TwoStep(Optional.empty(), Optional.empty(), OptionalDouble.empty());
  }

  /** Sets X, whose rows match the table's by name or, if either is unnamed, by position. */
  public TwoStep rowCovariates(Table x) {
    return new TwoStep(Optional.of(x), columns, covariateLambda);
  }

  /** Sets Z, whose rows match the table's columns in the same way. */
  public TwoStep columnCovariates(Table z) {
    return new TwoStep(rows, Optional.of(z), covariateLambda);
  }

  /** Fixes the penalty on H, which cross-validation would choose. */
  public TwoStep covariateLambda(double fixed) {
    if (!(fixed >= 0 && Double.isFinite(fixed))) {
      throw new BadInputException(
          "The covariates' penalty must be zero or a positive number, but is " + fixed + ".");
    }
    return new TwoStep(rows, columns, OptionalDouble.of(fixed));
  }

  /** Returns the recipe, whose lambda is the penalty on L and whose rank is a cap on L's. */
  public Recipe recipe() {
    TwoStepRun.Settings settings = new TwoStepRun.Settings(rows, columns, covariateLambda);
    return Recipe.of(
            "two-step",
            Choice.RULE,
            Choice.VALIDATED,
            (model, options) -> new TwoStepRun(model, options, settings).fit())
        .taking(Recipe.Takes.WEIGHTED_GAUSSIAN)
        .validatingIf(
            options ->
                options.lambda().isEmpty()
                    || (covariateLambda.isEmpty() && (rows.isPresent() || columns.isPresent())));
  }
}
