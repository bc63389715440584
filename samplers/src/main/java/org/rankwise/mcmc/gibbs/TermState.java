package org.rankwise.mcmc.gibbs;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.GaussianMixturePrior;

/**
 * A term's current value. It adds features right' to the mean, where features has a row per row of
 * the table. Both are zero outside the term's blocks.
 */
abstract sealed class TermState permits FactorState, MatrixState, RowEffectState {
  final WorkingTerm term;

  /** One row per response. */
  DMatrixRMaj right;

  TermState(WorkingTerm term, DMatrixRMaj right) {
    this.term = term;
    this.right = term.columns().mask(right);
  }

  /** Makes a random start; {@code rank} is the number of columns of a factor term. */
  static TermState start(Problem problem, WorkingTerm term, int rank, Rng rng) {
    int columns = problem.cells().columns();
    if (term.source().kind() == Term.Kind.ROW_EFFECTS) {
      return new RowEffectState(term, problem.units());
    }
    return term.prior() instanceof FactorPrior factors
        ? new FactorState(problem, term, factors, rank, rng)
        : new MatrixState(term, (GaussianMixturePrior) term.prior(), columns, rng);
  }

  int width() {
    return right.numCols;
  }

  abstract DMatrixRMaj features();

  /** Returns the prior variance of the features, if they are free parameters. */
  OptionalDouble rowVariance() {
    return OptionalDouble.empty();
  }

  /** Sets features that are free parameters. */
  void setRowFactors(DMatrixRMaj changed) {
    throw new IllegalStateException("Term " + term.name() + " has no row factors.");
  }

  /**
   * Returns the prior sd of each column of {@link #right}, if its columns are free and independent.
   */
  abstract Optional<double[]> rightSds();

  /** Returns the prior precision of a row of {@link #right}, first drawing whatever it rests on. */
  DMatrixRMaj drawRightPrecision(Rng rng) {
    return Matrices.diagonal(
        Arrays.stream(rightSds().orElseThrow()).map(sd -> 1 / (sd * sd)).toArray());
  }

  /** Tells whether each column of {@link #right} has a learned scale of its own. */
  abstract boolean learnsColumnScales();

  /** Returns the log prior of that scale, were it multiplied by exp(logFactor). */
  abstract double rescaledLogPrior(int k, double logFactor);

  /** Multiplies a column's contribution, and its scale, by exp(logFactor). */
  abstract void rescaleColumn(int k, double logFactor);

  abstract Factors factors();

  /** Saves or restores the value. */
  abstract void saveOrRestore(Checkpoint checkpoint);
}
