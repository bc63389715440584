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

  /** Replaces b by L^-1 b or L^-T b, four columns abreast. */
  static void solveColumns(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b) {
    int order = lower.numRows;
    int width = b.numCols;
    double[] x = b.data;
    for (int j = 0; j < width; j += 4) {
      // Past the last column, the last is solved again.
      int second = Math.min(1, width - j - 1);
      int third = Math.min(2, width - j - 1);
      int fourth = Math.min(3, width - j - 1);
      for (int done = 0; done < order; done++) {
        int i = transpose ? order - 1 - done : done;
        int own = i * width + j;
        double s0 = x[own];
        double s1 = x[own + second];
        double s2 = x[own + third];
        double s3 = x[own + fourth];
        int entry = transpose ? (i + 1) * order + i : i * order;
        int solved = transpose ? own + width : j;
        int stride = transpose ? order : 1;
        for (int k = 0; k < done; k++) {
          double weight = lower.data[entry];
          s0 -= weight * x[solved];
          s1 -= weight * x[solved + second];
          s2 -= weight * x[solved + third];
          s3 -= weight * x[solved + fourth];
          entry += stride;
          solved += width;
        }
        double inverse = 1 / lower.data[i * order + i];
        x[own] = s0 * inverse;
        x[own + second] = s1 * inverse;
        x[own + third] = s2 * inverse;
        x[own + fourth] = s3 * inverse;
      }
    }
  }

  /** Returns log det(L L'). */
  public static double logDeterminant(DMatrixRMaj lower) {
    double sum = 0;
    for (int i = 0; i < lower.numRows; i++) {
      sum += Math.log(lower.unsafe_get(i, i));
    }
    return 2 * sum;
  }
}
