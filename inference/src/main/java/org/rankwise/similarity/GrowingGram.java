package org.rankwise.similarity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rankwise.core.linalg.Matrices;

/**
 * G = L'L of a matrix L that gains rows, held as its Cholesky factor C. Each operation is O(k^2).
 */
final class GrowingGram {
  // Row i of the lower triangle has i + 1 entries, so a new column of L moves nothing.
  private final List<double[]> rows = new ArrayList<>();

  /** Starts from a diagonal G. */
  GrowingGram(double[] diagonal) {
    for (int i = 0; i < diagonal.length; i++) {
      rows.add(new double[i + 1]);
      rows.get(i)[i] = Math.sqrt(diagonal[i]);
    }
  }

  int order() {
    return rows.size();
  }

  /** Adds y y' by Givens rotations. A y with one entry more than the order adds a column to L. */
  void add(double[] y) {
    if (y.length > order()) {
      rows.add(new double[y.length]);
    }
    double[] cosines = new double[y.length];
    double[] sines = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      double[] row = rows.get(i);
      double rest = y[i];
      for (int j = 0; j < i; j++) {
        double entry = row[j];
        row[j] = cosines[j] * entry + sines[j] * rest;
        rest = cosines[j] * rest - sines[j] * entry;
      }
      double pivot = Math.hypot(row[i], rest);
      cosines[i] = row[i] / pivot;
      sines[i] = rest / pivot;
      row[i] = pivot;
    }
  }

  /** Returns G x. */
  double[] times(double[] x) {
    double[] half = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      addMultiple(x[i], rows.get(i), i + 1, half);
    }
    double[] product = new double[x.length];
    Arrays.setAll(product, i -> Matrices.dot(rows.get(i), half));
    return product;
  }

  /** Returns G^-1 b. */
  double[] solve(double[] b) {
    double[] x = new double[b.length];
    for (int i = 0; i < x.length; i++) {
      // x[i] is still zero, so the whole row may enter the sum.
      x[i] = (b[i] - Matrices.dot(rows.get(i), x)) / rows.get(i)[i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] /= rows.get(i)[i];
      addMultiple(-x[i], rows.get(i), i, x);
    }
    return x;
  }

  /** Adds a multiple of the first {@code count} values to the target. */
  static void addMultiple(double multiple, double[] values, int count, double[] target) {
    for (int k = 0; k < count; k++) {
      target[k] += multiple * values[k];
    }
  }
}
