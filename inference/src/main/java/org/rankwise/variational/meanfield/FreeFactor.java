package org.rankwise.variational.meanfield;

import java.util.Arrays;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Scope;

/** A side with an independent normal parameter for each line of its scope. */
final class FreeFactor extends Factor {
  private final int[] lines;

  FreeFactor(Scope scope, int size, double priorVariance) {
    super(size, priorVariance);
    lines = scope.indices();
    Arrays.stream(lines).forEach(n -> variance[n] = priorVariance);
  }

  /** Starts at these values, all but known. */
  void startAt(double[] values, double factor) {
    for (int n : lines) {
      mean[n] = factor * values[n];
      variance[n] = 1e-8 * priorVariance;
    }
  }

  @Override
  void fit(double[] precision, double[] linear) {
    for (int n : lines) {
      variance[n] = 1 / (precision[n] + 1 / priorVariance);
      mean[n] = linear[n] * variance[n];
    }
  }

  @Override
  int count() {
    return lines.length;
  }

  @Override
  double squares() {
    return Matrices.dot(mean, mean) + Arrays.stream(variance).sum();
  }

  @Override
  double logDeterminant() {
    return Arrays.stream(lines).mapToDouble(n -> Math.log(variance[n])).sum();
  }
}
