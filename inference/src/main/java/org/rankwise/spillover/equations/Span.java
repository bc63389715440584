package org.rankwise.spillover.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rankwise.core.linalg.Matrices;

/** An orthonormal basis that grows by Gram-Schmidt. */
final class Span {
  private static final double REDUNDANT = 1e-10;

  private final List<double[]> basis = new ArrayList<>();

  /** Takes in a vector, and tells whether it reaches outside the earlier ones. */
  boolean add(double[] vector) {
    double[] rest = residual(vector);
    double squares = Matrices.dot(rest, rest);
    if (!(squares > REDUNDANT * Matrices.dot(vector, vector))) {
      return false;
    }
    double length = Math.sqrt(squares);
    Arrays.setAll(rest, j -> rest[j] / length);
    basis.add(rest);
    return true;
  }

  /** Returns what least squares on the span leaves of a vector. */
  double[] residual(double[] vector) {
    double[] rest = vector.clone();
    for (double[] direction : basis) {
      Vectors.add(-Matrices.dot(direction, rest), direction, rest);
    }
    return rest;
  }
}
