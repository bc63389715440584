package org.rankwise.fit;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.model.Model;

/**
 * A fitted model. Everything is in the data's original units. Immutable.
 *
 * <p>Not for users to implement: a later release may add methods.
 */
public interface Fit {
  /**
   * Returns the model that was fitted. Where a recipe put a penalty of its own on a term, the
   * term's prior describes that penalty, and engines refuse it.
   */
  Model model();

  /** Returns the engine's name, such as "gibbs". */
  String method();

  /** Tells whether the engine met its stopping rule. */
  boolean converged();

  /** Returns the engine's running time, warm-up included. */
  double seconds();

  /** Returns what the user should know about the data or the run. */
  List<String> warnings();

  /**
   * Returns a term's matrix M: for a regression, predictors by responses. A column that all
   * responses share, as in row effects, is repeated for each.
   */
  Estimates term(String name);

  /** Returns the names of the learned parameters other than the terms' matrices. */
  default List<String> parameterNames() {
    return List.of();
  }

  /**
   * Returns a block of learned parameters, such as "sigma", "cut" or "site.scale". If it differs by
   * response, it has a column for each, with NaN where a response has no such parameter.
   */
  default Estimates parameter(String name) {
    throw new BadInputException("The fit has no parameter '" + name + "'.");
  }

  /**
   * Returns the kept draws of a {@link #term} or a {@link #parameter}, each formed when it is asked
   * for. Those at one index, under any names, are one joint draw. Chains follow each other.
   */
  default List<DMatrixRMaj> draws(String name) {
    throw new BadInputException("The fit keeps no draws of '" + name + "'.");
  }

  /**
   * Returns one column that ranks a regression's predictors: the root mean square change in the
   * responses, each in its own sd, for one sd of the predictor.
   */
  Estimates importance(String name);

  /** Returns what a term adds to the mean of each cell: X M for a regression. */
  Estimates contribution(String name);

  /** Returns the singular values of a term's contribution in units of the noise sd, descending. */
  double[] spectrum(String name);

  /**
   * Returns how many of those singular values stand above what noise alone would give or, for a
   * point estimate, above zero.
   */
  int rank(String name);

  /** Returns the leading {@link #rank} singular vectors of the term's mean contribution. */
  Components components(String name);

  /**
   * Returns the term's mean square over each block's observed cells (row sets by column sets), as a
   * share of that of the data, both less their row and column levels. A block with no data gives
   * NaN. Terms that are correlated in the sample can add up to more or less than they explain
   * together.
   */
  Estimates varianceShares(String name);

  /**
   * Returns the noise sd of each response, by row set: the scale of Student-t noise, the root of a
   * negative binomial's dispersion, and 1 for a likelihood that has no variance.
   */
  Estimates noise();

  /** Returns the expectation of each cell of the fitted table, without noise. */
  Estimates fitted();

  /**
   * Returns a new observation of each cell of the fitted table: its intervals include noise. A
   * censored cell gives its unseen value.
   */
  Estimates imputed();

  /**
   * Returns the responses of new rows, whose predictors are matched by column name. The intervals
   * include noise and the new rows' unknown factors.
   */
  Estimates predict(Table predictors);

  /**
   * Returns a new observation of one cell, chosen by its ids, without forming the table. An unseen
   * row has its factors from the prior. An unseen column is like a fitted one taken at random.
   * Thread-safe.
   */
  Prediction predictCell(String row, String column, double level);

  /**
   * Returns new observations of partly observed rows, in all the fitted columns, without a refit.
   * Columns are matched by name: absent ones count as missing, and others are ignored. Visiting the
   * entries in row order is much the fastest. For a model without predictors.
   */
  Estimates predictRows(Table rows);

  /** As {@link #predictRows(Table)}, with the rows' predictors, matched by row and column name. */
  Estimates predictRows(Table rows, Table predictors);

  /**
   * Returns the responses of new rows of any model: one with groups or an offset needs more of them
   * than their predictors. The intervals include noise, unknown factors and the effects of new
   * groups.
   */
  default Estimates predictNew(NewRows rows) {
    throw new BadInputException("This fit cannot predict new rows.");
  }

  /**
   * Returns completed copies of the fitted table for multiple imputation, each made when it is
   * asked for. The holes of one copy come from one joint draw plus noise. The copies of a point
   * estimate differ by noise alone, which understates the uncertainty.
   */
  List<Table> imputations(int count, long seed);
}
