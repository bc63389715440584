package org.rankwise.core.linalg;

import java.nio.DoubleBuffer;
import java.util.function.IntUnaryOperator;
import org.bytedeco.openblas.global.openblas;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.random.Parallel;

/**
 * A large product with a thin factor, taken in bands of the rows of a. A band is still in the cache
 * when OpenBLAS reads its copy, and lent threads share the bands. The cuts depend on the sizes
 * alone, so the result does not depend on the threads.
 */
record BandedProduct(
    double scale, DMatrixRMaj a, boolean transposeA, DMatrixRMaj b, boolean transposeB) {
  private static final int BAND_VALUES = 1 << 16;
  private static final int LEAST_ROWS = 64;

  static boolean suits(
      DMatrixRMaj a, boolean transposeA, DMatrixRMaj b, boolean transposeB, DMatrixRMaj target) {
    // Every band copies this operand whole.
    DMatrixRMaj repeated = transposeA ? target : b;
    return !(transposeA && transposeB)
        && repeated.getNumElements() <= BAND_VALUES
        && bands(a, transposeA ? b : target) > 1;
  }

  void addTo(DMatrixRMaj target) {
    int bands = bands(a, transposeA ? b : target);
    IntUnaryOperator cut = band -> (int) ((long) a.numRows * band / bands);
    if (!transposeA) {
      Parallel.forEach(
          bands,
          Parallel.lent(),
          band -> add(cut.applyAsInt(band), cut.applyAsInt(band + 1), target));
      return;
    }
    Parallel.map(
            bands,
            Parallel.lent(),
            band -> add(cut.applyAsInt(band), cut.applyAsInt(band + 1), target.createLike()))
        .forEach(part -> CommonOps_DDRM.addEquals(target, part));
  }

  /** Returns an even number, or at most one. */
  private static int bands(DMatrixRMaj a, DMatrixRMaj beside) {
    long values = (long) a.numRows * (a.numCols + beside.numCols);
    return 2
        * (int)
            Math.min((values + BAND_VALUES / 2) / (2 * BAND_VALUES), a.numRows / (2 * LEAST_ROWS));
  }

  private DMatrixRMaj add(int from, int to, DMatrixRMaj target) {
    int top = transposeA ? 0 : from;
    int rows = transposeA ? target.numRows : to - from;
    try (NativeBuffers buffers = NativeBuffers.borrow()) {
      DoubleBuffer sum = buffers.copyOf(2, target, top, rows);
      openblas.cblas_dgemm(
          OpenBlasAlgebra.ROW_MAJOR,
          OpenBlasAlgebra.flag(transposeA),
          OpenBlasAlgebra.flag(transposeB),
          rows,
          target.numCols,
          transposeA ? to - from : a.numCols,
          scale,
          buffers.copyOf(0, a, from, to - from),
          a.numCols,
          transposeA ? buffers.copyOf(1, b, from, to - from) : buffers.copyOf(1, b),
          b.numCols,
          1,
          sum,
          target.numCols);
      sum.get(0, target.data, top * target.numCols, rows * target.numCols);
    }
    return target;
  }
}
