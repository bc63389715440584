package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/** Cholesky kernels on bare row-major arrays, for orders at which a library call costs too much. */
public final class Triangular {
  private Triangular() {}

  /** Replaces the lower triangle by its Cholesky factor; false if not positive definite. */
  public static boolean factor(double[] a, int order) {
    // By columns: the entries of one column do not wait for each other, so they pipeline.
    for (int j = 0; j < order; j++) {
      int rowJ = j * order;
      double pivot = a[rowJ + j];
      for (int k = 0; k < j; k++) {
        pivot -= a[rowJ + k] * a[rowJ + k];
      }
      if (!(pivot > 0)) {
        return false;
      }
      a[rowJ + j] = Math.sqrt(pivot);
      double inverse = 1 / a[rowJ + j];
      int i = j + 1;
      for (; i + 1 < order; i += 2) {
        int first = i * order;
        int second = first + order;
        double sumFirst = a[first + j];
        double sumSecond = a[second + j];
        for (int k = 0; k < j; k++) {
          double shared = a[rowJ + k];
          sumFirst -= a[first + k] * shared;
          sumSecond -= a[second + k] * shared;
        }
        a[first + j] = sumFirst * inverse;
        a[second + j] = sumSecond * inverse;
      }
      if (i < order) {
        a[i * order + j] = (a[i * order + j] - Matrices.dot(a, i * order, a, rowJ, j)) * inverse;
      }
    }
    return true;
  }

  /**
   * Writes the Cholesky factor of a few chosen rows and columns, with the inverse of each diagonal
   * entry in its place; false if they are not positive definite.
   */
  public static boolean factorPart(DMatrixRMaj symmetric, int[] chosen, double[] lower) {
    int order = chosen.length;
    for (int j = 0; j < order; j++) {
      int from = chosen[j] * symmetric.numCols;
      double inverse = 0;
      for (int i = j; i < order; i++) {
        double sum = symmetric.data[from + chosen[i]];
        for (int k = 0; k < j; k++) {
          sum -= lower[i * order + k] * lower[j * order + k];
        }
        if (i == j) {
          if (!(sum > 0)) {
            return false;
          }
          inverse = 1 / Math.sqrt(sum);
          sum = 1;
        }
        lower[i * order + j] = sum * inverse;
      }
    }
    return true;
  }

  /** Replaces x by L^-1 x. */
  public static void solve(double[] lower, int order, double[] x) {
    for (int i = 0; i < order; i++) {
      x[i] = (x[i] - Matrices.dot(lower, i * order, x, 0, i)) / lower[i * order + i];
    }
  }

  /** Replaces x by L^-T x. */
  public static void solveTransposed(double[] lower, int order, double[] x) {
    for (int i = order - 1; i >= 0; i--) {
      int row = i * order;
      double solved = x[i] / lower[row + i];
      x[i] = solved;
      for (int k = 0; k < i; k++) {
        x[k] -= lower[row + k] * solved;
      }
    }
  }

  /** Returns log det(L L'). */
  public static double logDeterminant(DMatrixRMaj lower) {
    LogProduct diagonal = new LogProduct();
    for (int i = 0; i < lower.numRows; i++) {
      diagonal.times(lower.unsafe_get(i, i));
    }
    return 2 * diagonal.log();
  }
}
