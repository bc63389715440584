package org.rankwise.spillover.equations;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;

/** The small linear algebra of estimating equations. */
final class Vectors {
  private static final double SINGULAR = 1e-10;

  private Vectors() {}

  /** Adds a multiple of a vector to the target. */
  static void add(double factor, double[] vector, double[] target) {
    for (int k = 0; k < target.length; k++) {
      target[k] += factor * vector[k];
    }
  }

  /** Returns from + factor x step. */
  static double[] moved(double[] from, double factor, double[] step) {
    double[] moved = from.clone();
    add(factor, step, moved);
    return moved;
  }

  /** Adds factor a b' to the leading block of a matrix. */
  static void addOuter(double factor, double[] a, double[] b, DMatrixRMaj target) {
    for (int k = 0; k < a.length; k++) {
      double scaled = factor * a[k];
      for (int l = 0; l < b.length; l++) {
        target.data[k * target.numCols + l] += scaled * b[l];
      }
    }
  }

  /**
   * Returns a generalised inverse of a symmetric matrix that ignores collinear directions. Negative
   * curvature is turned positive, so that a Newton step still improves the objective.
   */
  static DMatrixRMaj inverse(DMatrixRMaj symmetric) {
    double[] scales = new double[symmetric.numRows];
    Arrays.setAll(
        scales, k -> symmetric.get(k, k) == 0 ? 0 : 1 / Math.sqrt(Math.abs(symmetric.get(k, k))));
    Eigen eigen = Dense.eigen(Matrices.scaleRows(Matrices.scaleColumns(symmetric, scales), scales));
    double[] inverted =
        Arrays.stream(eigen.values())
            .map(value -> Math.abs(value) > SINGULAR ? 1 / Math.abs(value) : 0)
            .toArray();
    DMatrixRMaj vectors = Matrices.scaleRows(eigen.vectors(), scales);
    return Dense.outer(Matrices.scaleColumns(vectors, inverted), vectors);
  }
}
