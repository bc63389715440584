package org.rankwise.fit;

import java.util.List;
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

  /** Returns a term's matrix M: for a regression, predictors by responses. */
  Estimates term(String name);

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

  /** Returns a new observation of each cell of the fitted table: its intervals include noise. */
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
   * Returns completed copies of the fitted table for multiple imputation, each made when it is
   * asked for. The holes of one copy come from one joint draw plus noise. The copies of a point
   * estimate differ by noise alone, which understates the uncertainty.
   */
  List<Table> imputations(int count, long seed);
}
