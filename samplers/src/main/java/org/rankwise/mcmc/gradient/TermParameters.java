package org.rankwise.mcmc.gradient;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.mcmc.simulate.TermValue;

/** How one term's matrix M is made from a run of the parameter vector, with its prior density. */
interface TermParameters {
  /** Returns the length of the run. */
  int size();

  /** Returns M, as factors. */
  Factors factors(double[] position);

  /**
   * Returns the log prior, and writes this run of the gradient: the prior's part plus {@code
   * score}, the likelihood's derivative with respect to M, carried back by the chain rule.
   */
  double backward(double[] position, Factors factors, DMatrixRMaj score, double[] gradient);

  /** Returns the run that makes a given value of the term. */
  DoubleStream run(TermValue value);

  /** Copies a matrix out of the parameter vector. */
  static DMatrixRMaj read(double[] position, int from, int rows, int columns) {
    return DMatrixRMaj.wrap(
        rows, columns, Arrays.copyOfRange(position, from, from + rows * columns));
  }
}
