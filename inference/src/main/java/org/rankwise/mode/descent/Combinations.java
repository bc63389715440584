package org.rankwise.mode.descent;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.linalg.TruncatedSvd;

/** Sums and distances of two matrices that are both factored, or both written out. */
final class Combinations {
  private Combinations() {}

  /** Wraps a matrix that is written out. */
  static Factors whole(DMatrixRMaj matrix) {
    return new Factors(null, Matrices.transpose(matrix));
  }

  /** Returns a x + b y. */
  static Factors sum(double a, Factors x, double b, Factors y) {
    DMatrixRMaj left = x.left();
    if (left == null) {
      DMatrixRMaj sum = Matrices.scaled(x.right(), a);
      CommonOps_DDRM.addEquals(sum, b, y.right());
      return new Factors(null, sum);
    }
    return new Factors(
        Matrices.beside(left.numRows, List.of(left, y.features(null))),
        Matrices.beside(
            x.right().numRows,
            List.of(Matrices.scaled(x.right(), a), Matrices.scaled(y.right(), b))));
  }

  /**
   * Returns |x - y|^2. Expanding the square would cancel half the digits, so the difference is
   * split into its parts inside and outside the row space of x.
   */
  static double squaredDistance(Factors x, Factors y) {
    if (x.left() == null) {
      DMatrixRMaj difference = sum(1, x, -1, y).right();
      return Matrices.dot(difference, difference);
    }
    DMatrixRMaj basis = TruncatedSvd.orthonormal(x.right());
    DMatrixRMaj inside = Dense.times(x.features(null), Dense.inner(x.right(), basis));
    Dense.addTimes(-1, y.features(null), Dense.inner(y.right(), basis), inside);
    DMatrixRMaj outside = TruncatedSvd.deflate(y.right().copy(), basis);
    return Matrices.dot(inside, inside)
        + Math.max(0, Matrices.dot(Dense.gram(y.features(null)), Dense.gram(outside)));
  }

  /** Decomposes a matrix in either form. */
  static Svd svd(Factors matrix) {
    DMatrixRMaj left = matrix.left();
    return left == null ? Dense.svd(matrix.matrix()) : Dense.svdOfProduct(left, matrix.right());
  }
}
