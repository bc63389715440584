package org.rankwise.gibbs;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.problem.WorkingTerm;
import org.rankwise.random.Rng;
import org.rankwise.result.Factors;

/**
 * A term's current value. It adds features right' to the mean, where features has a row per row.
 */
abstract sealed class TermState permits FactorState, MatrixState {
  final WorkingTerm term;

  /** One row per response. */
  DMatrixRMaj right;

  TermState(WorkingTerm term, DMatrixRMaj right) {
    this.term = term;
    this.right = right;
  }

  int width() {
    return right.numCols;
  }

  abstract DMatrixRMaj features();

  /** Returns the prior precision of a row of {@link #right}, first drawing whatever it rests on. */
  abstract DMatrixRMaj drawRightPrecision(Rng rng);

  /** Returns the prior sd of each column of {@link #right}, if its entries are independent. */
  abstract Optional<double[]> rightSds();

  abstract Factors factors();
}
