package org.rankwise.recipe.layered;

import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Priors;
import org.rankwise.recipe.completion.Imputation;
import org.rankwise.recipe.support.RecipeOptions;
import org.rankwise.recipe.support.RecipeTerms;

/**
 * The least-squares fit of a table by levels plus a matrix of limited rank: a truncated SVD or,
 * with holes, hard-impute.
 *
 * @param levels one for each column; zero without an intercept
 */
record TruncatedTable(double[] levels, Solution lowRank) {
  private static final String TERM = "L";

  /** Takes a matrix with NaN in its holes. */
  static TruncatedTable of(DMatrixRMaj y, boolean intercept, int rank, RecipeOptions options) {
    Model model = Model.of(Table.of(y)).plus(Terms.lowRank(TERM, Priors.factors()));
    Estimate fit =
        options
            .stage("hard-impute")
            .withRank(rank)
            .run(
                intercept ? model.plus(Terms.intercept()) : model,
                (table, own) -> new Imputation(table, own).hard());
    Factors factors = Objects.requireNonNull(RecipeTerms.matrices(fit).get(TERM));
    return new TruncatedTable(
        intercept ? fit.term(Terms.INTERCEPT).mean().data : new double[y.numCols],
        new Solution(
            factors.features(null),
            factors.right(),
            fit.iterations(),
            fit.stationarity(),
            fit.converged()));
  }

  /** Returns the table less its levels. */
  DMatrixRMaj levelled(DMatrixRMaj y) {
    DMatrixRMaj rest = y.copy();
    Arrays.setAll(rest.data, at -> y.data[at] - levels[at % y.numCols]);
    return rest;
  }

  /** Returns the table less its levels, with each hole at its fitted value. */
  DMatrixRMaj completed(DMatrixRMaj y) {
    DMatrixRMaj completed = levelled(y);
    DMatrixRMaj fitted = lowRank.matrix();
    Arrays.setAll(
        completed.data, at -> Double.isNaN(y.data[at]) ? fitted.data[at] : completed.data[at]);
    return completed;
  }
}
