package org.rankwise.variational.meanfield;

import java.util.Arrays;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Scope;

/**
 * A factor of a rank-one component with an independent normal q for each row, or column, on which
 * its term acts.
 */
final class FreeFactor extends Factor {
  private final int[] indices;

  FreeFactor(Scope scope, int size, double priorVariance) {
    super(size, priorVariance);
    indices = scope.indices();
    Arrays.stream(indices).forEach(n -> variance[n] = priorVariance);
  }

  /** Starts at these values, all but known. */
  void startAt(double[] values, double factor) {
    for (int n : indices) {
      mean[n] = factor * values[n];
      variance[n] = 1e-8 * priorVariance;
    }
  }

  @Override
  void fit(double[] precision, double[] linear) {
    for (int n : indices) {
      variance[n] = 1 / (precision[n] + 1 / priorVariance);
      mean[n] = linear[n] * variance[n];
    }
  }

  @Override
  int count() {
    return indices.length;
  }

  @Override
  double squares() {
    return Matrices.dot(mean, mean) + Arrays.stream(variance).sum();
  }

  @Override
  double logDeterminant() {
    return Arrays.stream(indices).mapToDouble(n -> Math.log(variance[n])).sum();
  }
}
