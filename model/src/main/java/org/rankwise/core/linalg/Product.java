package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/**
 * The update target += scale op(a) op(b), cut into tiles that stay in the cache.
 *
 * @param lowerOnly whether entries above the target's diagonal may be left out
 */
record Product(
    double scale,
    DMatrixRMaj a,
    boolean transposeA,
    DMatrixRMaj b,
    boolean transposeB,
    DMatrixRMaj target,
    boolean lowerOnly) {
  private static final int TILE = 256;

  /** The target's rows from {@code top} up to {@code bottom}, and a run of the summed index. */
  record Tile(int top, int bottom, int from, int to) {}

  /** Entry (i, k) of op(a) is at i downA + k acrossA, and likewise for b. */
  int downA() {
    return transposeA ? 1 : a.numCols;
  }

  int acrossA() {
    return transposeA ? a.numCols : 1;
  }

  int downB() {
    return transposeB ? 1 : b.numCols;
  }

  int acrossB() {
    return transposeB ? b.numCols : 1;
  }

  int inner() {
    return transposeA ? a.numRows : a.numCols;
  }

  void run(Kernels kernels) {
    for (int from = 0; from < inner(); from += TILE) {
      for (int top = 0; top < target.numRows; top += TILE) {
        kernels.multiplyAdd(
            this,
            new Tile(
                top, Math.min(top + TILE, target.numRows), from, Math.min(from + TILE, inner())));
      }
    }
  }
}
