package org.rankwise.core.linalg;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.bytedeco.openblas.global.openblas;
import org.ejml.data.DMatrixRMaj;

/**
 * The native back end. LAPACK is always called in column-major order, on what it takes for the
 * transpose, which spares the copies that its row-major wrappers make.
 */
final class OpenBlasAlgebra implements LinearAlgebra {
  static final int ROW_MAJOR = 101;
  private static final int COLUMN_MAJOR = 102;
  private static final int PLAIN = 111;
  private static final int TRANSPOSED = 112;
  private static final int LOWER = 122;
  private static final int NON_UNIT_DIAGONAL = 131;
  private static final int LEFT = 141;
  private static final String EIGEN = "An eigendecomposition";
  private static final String SVD = "A singular value decomposition";

  private final long mostWork;

  OpenBlasAlgebra() {
    this(Integer.MAX_VALUE);
  }

  /** Makes a back end that asks LAPACK for at most this many values of work space. */
  OpenBlasAlgebra(long mostWork) {
    this.mostWork = mostWork;
    // Chains, folds and replicates own the cores, and one thread keeps results reproducible.
    openblas.blas_set_num_threads(1);
  }

  @Override
  public void multiplyAdd(
      double scale,
      DMatrixRMaj a,
      boolean transposeA,
      DMatrixRMaj b,
      boolean transposeB,
      DMatrixRMaj target) {
    if (BandedProduct.suits(a, transposeA, b, transposeB, target)) {
      new BandedProduct(scale, a, transposeA, b, transposeB).addTo(target);
      return;
    }
    int inner = transposeA ? a.numRows : a.numCols;
    if (suitsBuffers(a) && suitsBuffers(b) && suitsBuffers(target)) {
      try (NativeBuffers buffers = NativeBuffers.borrow()) {
        DoubleBuffer sum = buffers.copyOf(2, target);
        openblas.cblas_dgemm(
            ROW_MAJOR,
            flag(transposeA),
            flag(transposeB),
            target.numRows,
            target.numCols,
            inner,
            scale,
            buffers.copyOf(0, a),
            a.numCols,
            buffers.copyOf(1, b),
            b.numCols,
            1,
            sum,
            target.numCols);
        sum.get(0, target.data, 0, target.getNumElements());
      }
      return;
    }
    openblas.cblas_dgemm(
        ROW_MAJOR,
        flag(transposeA),
        flag(transposeB),
        target.numRows,
        target.numCols,
        inner,
        scale,
        a.data,
        a.numCols,
        b.data,
        b.numCols,
        1,
        target.data,
        target.numCols);
  }

  @Override
  public DMatrixRMaj gram(DMatrixRMaj a) {
    DMatrixRMaj gram = Matrices.zeros(a.numCols, a.numCols);
    if (suitsBuffers(a) && suitsBuffers(gram)) {
      try (NativeBuffers buffers = NativeBuffers.borrow()) {
        DoubleBuffer sum = buffers.copyOf(2, gram);
        openblas.cblas_dsyrk(
            ROW_MAJOR,
            LOWER,
            TRANSPOSED,
            a.numCols,
            a.numRows,
            1,
            buffers.copyOf(0, a),
            a.numCols,
            0,
            sum,
            a.numCols);
        sum.get(0, gram.data);
      }
      return Matrices.mirrorLower(gram);
    }
    openblas.cblas_dsyrk(
        ROW_MAJOR,
        LOWER,
        TRANSPOSED,
        a.numCols,
        a.numRows,
        1,
        a.data,
        a.numCols,
        0,
        gram.data,
        a.numCols);
    return Matrices.mirrorLower(gram);
  }

  @Override
  public boolean factor(double[] symmetric, int order) {
    int info = openblas.LAPACKE_dpotrf_work(COLUMN_MAJOR, (byte) 'U', order, symmetric, order);
    Lapack.requireAccepted("dpotrf", info);
    // OpenBLAS lets NaN through, and it always reaches the last pivot.
    return info == 0 && !Double.isNaN(symmetric[order * order - 1]);
  }

  @Override
  public void solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b) {
    openblas.cblas_dtrsm(
        ROW_MAJOR,
        LEFT,
        LOWER,
        flag(transpose),
        NON_UNIT_DIAGONAL,
        b.numRows,
        b.numCols,
        1,
        lower.data,
        lower.numCols,
        b.data,
        b.numCols);
  }

  @Override
  public Eigen eigen(DMatrixRMaj symmetric) {
    int order = symmetric.numRows;
    // LAPACK sorts upwards, so the negated matrix comes back in our order.
    DMatrixRMaj vectors = Matrices.scaled(symmetric, -1);
    double[] values = new double[order];
    if (Lapack.dsyevdWork(order) <= mostWork) {
      Lapack.requireConverged(
          "dsyevd",
          openblas.LAPACKE_dsyevd(
              COLUMN_MAJOR, (byte) 'V', (byte) 'L', order, vectors.data, order, values),
          EIGEN);
    } else {
      vectors = eigenInLinearWork(vectors, values);
    }
    Arrays.setAll(values, k -> -values[k]);
    return new Eigen(values, Matrices.transpose(vectors));
  }

  @Override
  public Svd svd(DMatrixRMaj a) {
    int rank = Math.min(a.numRows, a.numCols);
    double[] values = new double[rank];
    DMatrixRMaj left = new DMatrixRMaj(a.numRows, rank);
    DMatrixRMaj rightTransposed = new DMatrixRMaj(rank, a.numCols);
    if (Lapack.dgesddWork(a.numRows, a.numCols) <= mostWork) {
      int info =
          openblas.LAPACKE_dgesdd(
              COLUMN_MAJOR,
              (byte) 'S',
              a.numCols,
              a.numRows,
              a.data.clone(),
              a.numCols,
              values,
              rightTransposed.data,
              a.numCols,
              left.data,
              rank);
      Lapack.requireConverged("dgesdd", info, SVD);
    } else {
      // QR iteration is slower than divide and conquer, but its work is no larger than the matrix.
      int info =
          openblas.LAPACKE_dgesvd(
              COLUMN_MAJOR,
              (byte) 'S',
              (byte) 'S',
              a.numCols,
              a.numRows,
              a.data.clone(),
              a.numCols,
              values,
              rightTransposed.data,
              a.numCols,
              left.data,
              rank,
              new double[rank]);
      Lapack.requireConverged("dgesvd", info, SVD);
    }
    return new Svd(left, values, Matrices.transpose(rightTransposed));
  }

  /** Fills in the values and returns the vectors, by relatively robust representations. */
  private static DMatrixRMaj eigenInLinearWork(DMatrixRMaj overwritten, double[] values) {
    int order = overwritten.numRows;
    DMatrixRMaj vectors = overwritten.createLike();
    int info =
        openblas.LAPACKE_dsyevr(
            COLUMN_MAJOR,
            (byte) 'V',
            (byte) 'A',
            (byte) 'L',
            order,
            overwritten.data,
            order,
            0,
            0,
            0,
            0,
            0,
            new int[1],
            values,
            vectors.data,
            order,
            new int[2 * order]);
    Lapack.requireConverged("dsyevr", info, EIGEN);
    return vectors;
  }

  private static boolean suitsBuffers(DMatrixRMaj matrix) {
    return matrix.getNumElements() < NativeBuffers.MAX_VALUES;
  }

  static int flag(boolean transpose) {
    return transpose ? TRANSPOSED : PLAIN;
  }
}
