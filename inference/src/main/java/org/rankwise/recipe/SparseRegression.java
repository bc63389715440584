package org.rankwise.recipe;

import java.util.OptionalDouble;
import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.RowSparse;
import org.rankwise.prior.Sparsity;
import org.rankwise.recipe.rowsparse.JointSelection;
import org.rankwise.recipe.rowsparse.Srrr;
import org.rankwise.recipe.rowsparse.TwoWay;
import org.rankwise.recipe.support.RegressionRun;
import org.rankwise.recipe.varying.VaryingRegression;

/**
 * Reduced-rank regressions that choose a rank and, but for the first, predictors. Each fits a
 * model's intercept and its one regression term, and leaves out any low-rank term. Responses may be
 * missing. Penalties apply to the data as the model scales them.
 */
public final class SparseRegression {
  private SparseRegression() {}

  /** Least squares under a limit on the rank, which the rank selection criterion chooses. */
  public static Recipe rrr() {
    return Recipe.regression("rrr", Choice.RULE, Choice.NONE, SparseRegression::reducedRank);
  }

  /**
   * Minimises |Y - X C|^2 + lambda times the sum of the lengths of C's rows, under a limit on the
   * rank. Both are cross-validated. The estimate's objective is half of that.
   */
  public static Recipe srrr() {
    return Recipe.regression(
        "srrr", Choice.VALIDATED, Choice.VALIDATED, run -> new Srrr(run).plain());
  }

  /**
   * As {@link #srrr}, with each row weighted by its length in a pilot fit to the power -gamma.
   * Gamma is cross-validated, or 2 if lambda is fixed.
   */
  public static Recipe adaptiveSrrr() {
    return adaptive(OptionalDouble.empty());
  }

  /** The same with gamma fixed. */
  public static Recipe adaptiveSrrr(double gamma) {
    return adaptive(OptionalDouble.of(Checks.positive("gamma", gamma)));
  }

  /**
   * Joint rank and row selection, first procedure: the rank as in {@link #rrr}, the predictors as
   * in {@link #srrr} at twice this recipe's cross-validated lambda, and then least squares of that
   * rank on them.
   */
  public static Recipe jrrs() {
    return Recipe.regression(
        "jrrs", Choice.RULE, Choice.VALIDATED, run -> new JointSelection(run).rankFirst());
  }

  /** The second procedure: the rank and lambda together, by a criterion whose constant is 3. */
  public static Recipe jrrsTogether() {
    return jrrsTogether(3);
  }

  /** The same with another constant. A smaller one keeps more of a weak signal. */
  public static Recipe jrrsTogether(double constant) {
    Checks.positive("The criterion's constant", constant);
    return Recipe.regression(
        "jrrs", Choice.RULE, Choice.RULE, run -> new JointSelection(run).together(constant));
  }

  /** The third procedure: the cross-validated group lasso, then {@link #rrr} on its predictors. */
  public static Recipe jrrsRowsFirst() {
    return Recipe.regression(
        "jrrs", Choice.RULE, Choice.VALIDATED, run -> new JointSelection(run).rowsFirst());
  }

  /**
   * Selects responses as well as predictors by two screens and two group lassos, with lambda
   * cross-validated. The responses must be complete and share one noise variance, and are never
   * scaled.
   */
  public static Recipe twoWay() {
    return doubleProjection(Choice.VALIDATED);
  }

  /** The same with the universal lambda, noise sd x sqrt(2 n log p). */
  public static Recipe twoWayUniversal() {
    return doubleProjection(Choice.RULE);
  }

  /** Effects that vary along one column of the predictors: 5 cubic splines and group SCAD. */
  public static Recipe varying(String index) {
    return varying(index, 5, Sparsity.SCAD, 250);
  }

  /**
   * Effects that vary along the column {@code index}, with the tables "selected" and "curves". With
   * Z the products of the predictors and the index's splines, it minimises |Y - Z C|^2 + n times
   * the sum of the penalties on each predictor's block of C, under a limit on the rank. The
   * estimate predicts from the same columns as the model has.
   *
   * @param penalty SCAD, or SOFT for the group lasso
   * @param keep how many predictors screening leaves, if there are more
   */
  public static Recipe varying(String index, int splines, Sparsity penalty, int keep) {
    if (penalty == Sparsity.HARD) {
      throw new BadInputException("varying cannot take the hard penalty. Choose scad or soft.");
    }
    VaryingRegression.Settings settings =
        new VaryingRegression.Settings(
            index,
            Checks.atLeast("The number of splines", 1, splines),
            penalty,
            Checks.atLeast("The number of predictors to keep", 1, keep));
    return Recipe.of(
        "varying",
        Choice.VALIDATED,
        Choice.VALIDATED,
        (model, options) -> new VaryingRegression(model, options, settings).fit());
  }

  private static Recipe doubleProjection(Choice lambda) {
    return Recipe.of(
        "two-way",
        Choice.RULE,
        lambda,
        (model, options) ->
            TwoWay.fit(new RegressionRun(model, options, true), lambda == Choice.VALIDATED));
  }

  private static Recipe adaptive(OptionalDouble gamma) {
    return Recipe.regression(
            "adaptive-srrr",
            Choice.VALIDATED,
            Choice.VALIDATED,
            run -> new Srrr(run).adaptive(gamma))
        // The pilot of wide data is cross-validated whatever is fixed.
        .validatingIf(options -> true);
  }

  private static Estimate reducedRank(RegressionRun run) {
    int rank = run.rankByRule();
    run.log().tuned("rank", rank);
    return run.finish(
        RowSparse.fit(run.data(), rank, new double[run.data().predictors()], run.accuracy()), 0);
  }
}
