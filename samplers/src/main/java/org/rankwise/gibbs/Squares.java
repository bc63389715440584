package org.rankwise.gibbs;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.linalg.Dense;
import org.rankwise.problem.Lines;

/** Sums of outer products over the cells of one line. */
final class Squares {
  /** Multiplications above which a library's matrix product is faster than the loop here. */
  private static final int LIBRARY_WORK = 4000;

  private Squares() {}

  /** Multiplies each gathered row by the root of its cell's weight, if cells have weights. */
  static void weigh(DMatrixRMaj gathered, double @Nullable [] weights, Lines lines, int line) {
    for (int n = 0; weights != null && n < gathered.numRows; n++) {
      double root = Math.sqrt(weights[lines.cell(lines.start()[line] + n)]);
      for (int k = n * gathered.numCols; k < (n + 1) * gathered.numCols; k++) {
        gathered.data[k] *= root;
      }
    }
  }

  /** Adds factor x rows'rows to the lower triangle of the target. */
  static void add(DMatrixRMaj rows, double factor, double[] target) {
    int width = rows.numCols;
    if ((long) rows.numRows * width * width >= LIBRARY_WORK) {
      double[] gram = Dense.gram(rows).data;
      for (int k = 0; k < target.length; k++) {
        target[k] += factor * gram[k];
      }
      return;
    }
    double[] f = rows.data;
    // Four rows at a time, so that the target is loaded and stored a quarter as often. Rows past
    // the end repeat the first with weight zero.
    for (int n = 0; n < rows.numRows; n += 4) {
      int left = rows.numRows - n;
      int first = n * width;
      int second = left > 1 ? first + width : first;
      int third = left > 2 ? first + 2 * width : first;
      int fourth = left > 3 ? first + 3 * width : first;
      for (int a = 0; a < width; a++) {
        double byFirst = factor * f[first + a];
        double bySecond = left > 1 ? factor * f[second + a] : 0;
        double byThird = left > 2 ? factor * f[third + a] : 0;
        double byFourth = left > 3 ? factor * f[fourth + a] : 0;
        for (int b = 0; b <= a; b++) {
          target[a * width + b] +=
              byFirst * f[first + b]
                  + bySecond * f[second + b]
                  + byThird * f[third + b]
                  + byFourth * f[fourth + b];
        }
      }
    }
  }
}
