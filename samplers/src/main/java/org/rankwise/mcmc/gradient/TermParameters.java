package org.rankwise.mcmc.gradient;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.ParameterBlock;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.Table;
import org.rankwise.mcmc.simulate.TermValue;
import org.rankwise.prior.EffectPrior;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.SmoothPrior;

/** How one term's matrix M is made from a run of the parameter vector, with its prior density. */
interface TermParameters {
  /** Returns the parameters of a term whose run starts at {@code offset}. */
  static TermParameters of(WorkingTerm term, int offset, int rank) {
    if (term.prior() instanceof FactorPrior factors) {
      return new FactorParameters(term, factors, offset, rank);
    }
    return term.prior() instanceof EffectPrior effects
        ? new EffectParameters(term, effects, offset)
        : new MatrixParameters(term, (SmoothPrior) term.prior(), offset);
  }

  /** Returns the length of the run. */
  int size();

  /** Returns M times the column design's transpose, as factors. */
  Factors factors(double[] position);

  /**
   * Returns the log prior, and writes this run of the gradient: the prior's part plus the
   * likelihood's, carried back by the chain rule.
   */
  double backward(double[] position, Factors factors, TermScore score, double[] gradient);

  /** Returns the prior's scale: one value, or one for each column of M. */
  double[] scale(double[] position);

  /** Returns the reported parameters of the term's sides. */
  default List<ParameterBlock> sideParameters(double[] position, Table responses) {
    return List.of();
  }

  /** Returns the run that makes a given value of the term. */
  DoubleStream run(TermValue value);

  /** Copies a matrix out of the parameter vector. */
  static DMatrixRMaj read(double[] position, int from, int rows, int columns) {
    return DMatrixRMaj.wrap(
        rows, columns, Arrays.copyOfRange(position, from, from + rows * columns));
  }

  /** Returns the derivative with respect to the entries of M that can be non-zero. */
  static DMatrixRMaj ofFreeEntries(WorkingTerm term, TermScore score) {
    DMatrixRMaj across = term.columnDesign();
    DMatrixRMaj whole = across == null ? score.matrix() : score.times(across);
    if (across == null && !term.columns().isWhole()) {
      whole =
          Matrices.transpose(Matrices.rows(Matrices.transpose(whole), term.columns().indices()));
    }
    return term.design().isIdentity() && !term.rows().isWhole()
        ? Matrices.rows(whole, term.rows().indices())
        : whole;
  }
}
