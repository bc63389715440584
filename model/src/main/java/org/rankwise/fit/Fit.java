package org.rankwise.fit;

import java.util.List;
import org.rankwise.data.Table;
import org.rankwise.model.Model;

/** A fitted model. Everything is in the data's original units. Immutable. */
public interface Fit {
  /** Returns the model that was fitted. */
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

  /** Returns what a term adds to the mean of each cell: X M for a regression. */
  Estimates contribution(String name);

  /** Returns the singular values of a term's contribution in units of the noise sd, descending. */
  double[] spectrum(String name);

  /**
   * Returns how many of those singular values stand above what noise alone would give or, for a
   * point estimate, above zero.
   */
  int rank(String name);

  /** Returns that many leading singular vectors of the term's mean contribution. */
  Components components(String name);

  /**
   * Returns the term's mean square in each block (row sets by column sets), as a share of that of
   * the data less their row and column levels. A block with no data gives NaN. Terms that are
   * correlated in the sample can add up to more or less than they explain together.
   */
  Estimates varianceShares(String name);

  /** Returns the noise sd (the scale, for Student-t noise) of each response, by row set. */
  Estimates noise();

  /** Returns the mean of each cell of the fitted table, without noise. */
  Estimates fitted();

  /** Returns a new observation of each cell of the fitted table: its intervals include noise. */
  Estimates imputed();

  /**
   * Returns the responses of new rows, whose predictors are matched by column name. The intervals
   * include noise and the new rows' unknown factors.
   */
  Estimates predict(Table predictors);
}
