package org.rankwise.missingness;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/** A table's pattern of holes as a matrix. */
final class Masks {
  private static final long MOST_CELLS = 25_000_000;

  private Masks() {}

  /** Returns 1 where a cell is observed and 0 elsewhere. */
  static DMatrixRMaj of(Table y) {
    requireVisitable(y);
    DMatrixRMaj mask = new DMatrixRMaj(y.rows(), y.columns());
    y.forEach((i, j, value) -> mask.set(i, j, 1));
    return mask;
  }

  /** Refuses a table whose cells are too many to visit, or all missing. */
  static void requireVisitable(Table y) {
    if ((long) y.rows() * y.columns() > MOST_CELLS) {
      throw new BadInputException(
          "Estimating propensities visits every cell, and %d x %d is over the limit of %d. Supply the propensities or the weights."
              .formatted(y.rows(), y.columns(), MOST_CELLS));
    }
    if (y.observations() == 0) {
      throw new BadInputException("No cell is observed, so there are no propensities to estimate.");
    }
  }
}
