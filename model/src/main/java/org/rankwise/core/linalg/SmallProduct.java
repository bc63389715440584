package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/**
 * A product whose right operand stays in cache. Two rows by four columns of sums are kept in
 * registers, which doubles the rate of EJML's loops. Entry (i, k) of an operand is at i down + k
 * across.
 */
final class SmallProduct {
  /** The most entries of the right operand: 256 kB. */
  static final int MAX_ENTRIES = 1 << 15;

  private SmallProduct() {}

  /** Adds {@code scale * op(a) * op(b)} to the target. */
  static void add(
      double scale,
      DMatrixRMaj a,
      boolean transposeA,
      DMatrixRMaj b,
      boolean transposeB,
      DMatrixRMaj target) {
    int downA = transposeA ? 1 : a.numCols;
    int acrossA = transposeA ? a.numCols : 1;
    int downB = transposeB ? 1 : b.numCols;
    int acrossB = transposeB ? b.numCols : 1;
    int inner = transposeA ? a.numRows : a.numCols;
    int columns = target.numCols;
    double[] x = a.data;
    double[] y = b.data;
    for (int i = 0; i < target.numRows; i += 2) {
      // Past the last row or column, the last is read again and its sums are dropped.
      int below = i + 1 < target.numRows ? downA : 0;
      for (int j = 0; j < columns; j += 4) {
        int count = Math.min(4, columns - j);
        int second = Math.min(1, count - 1) * acrossB;
        int third = Math.min(2, count - 1) * acrossB;
        int fourth = (count - 1) * acrossB;
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        double t0 = 0;
        double t1 = 0;
        double t2 = 0;
        double t3 = 0;
        int atA = i * downA;
        int atB = j * acrossB;
        for (int k = 0; k < inner; k++) {
          double upper = x[atA];
          double lower = x[atA + below];
          s0 += upper * y[atB];
          t0 += lower * y[atB];
          s1 += upper * y[atB + second];
          t1 += lower * y[atB + second];
          s2 += upper * y[atB + third];
          t2 += lower * y[atB + third];
          s3 += upper * y[atB + fourth];
          t3 += lower * y[atB + fourth];
          atA += acrossA;
          atB += downB;
        }
        addRun(target.data, i * columns + j, count, scale * s0, scale * s1, scale * s2, scale * s3);
        if (i + 1 < target.numRows) {
          addRun(
              target.data,
              (i + 1) * columns + j,
              count,
              scale * t0,
              scale * t1,
              scale * t2,
              scale * t3);
        }
      }
    }
  }

  private static void addRun(
      double[] target,
      int at,
      int count,
      double first,
      double second,
      double third,
      double fourth) {
    target[at] += first;
    if (count > 1) {
      target[at + 1] += second;
    }
    if (count > 2) {
      target[at + 2] += third;
    }
    if (count > 3) {
      target[at + 3] += fourth;
    }
  }
}
