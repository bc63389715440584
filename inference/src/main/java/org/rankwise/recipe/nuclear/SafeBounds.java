package org.rankwise.recipe.nuclear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;

/**
 * Zhou and Zhao's bounds on U'WV, where W solves the problem at lambda and U S V' is the full SVD
 * of the solution at a smaller lambda. U spans only the row space of X, since both bounds are zero
 * in its null space.
 */
record SafeBounds(DMatrixRMaj left, DMatrixRMaj right, DMatrixRMaj lower, DMatrixRMaj upper) {
  /** A bound below this share of the largest is rounding error. */
  private static final double ROUNDING = 1e-10;

  /** Takes {@link Subspace#ofRows} of complete responses, and the non-zero solution at from. */
  static SafeBounds of(Subspace rows, Solution solution, double from, double lambda) {
    Solution inRows = rows.project(solution);
    Svd svd = Dense.svdOfProduct(inRows.left(), inRows.right());
    DMatrixRMaj u = completed(svd.left());
    DMatrixRMaj v = completed(svd.right());
    // The dual solution lies in a ball along B, cut by a half-space whose normal is A.
    DMatrixRMaj a = Matrices.scaled(inRows.predict(rows.x()), 1 / from);
    DMatrixRMaj b = CommonOps_DDRM.add(a, 1 / lambda - 1 / from, rows.y(), null);
    Cut cut = new Cut(Matrices.dot(a, a), Matrices.dot(b, b), Matrices.dot(a, b));
    double[] inverse = Arrays.stream(Matrices.columnSquares(rows.x())).map(s -> 1 / s).toArray();
    DMatrixRMaj d = Dense.times(rows.x(), Matrices.scaleRows(u, inverse));
    double[] squares = Matrices.columnSquares(d);
    DMatrixRMaj centre = Dense.times(Dense.inner(d, b), v);
    DMatrixRMaj lower = centre.createLike();
    DMatrixRMaj upper = centre.createLike();
    for (int i = 0; i < centre.numRows; i++) {
      for (int j = 0; j < centre.numCols; j++) {
        double along = i == j && i < svd.values().length ? svd.values()[i] / from : 0;
        upper.set(i, j, lambda / 2 * (centre.get(i, j) + cut.reach(squares[i], along)));
        lower.set(i, j, lambda / 2 * (centre.get(i, j) - cut.reach(squares[i], -along)));
      }
    }
    return new SafeBounds(Dense.times(Objects.requireNonNull(rows.left()), u), v, lower, upper);
  }

  /** The matrices Z with |Z| at most |B| and A.Z at least A.B, given A.A, B.B and A.B. */
  record Cut(double aa, double bb, double ab) {
    /** Returns the largest S.Z among them, given S.S and S.A. */
    double reach(double ss, double sa) {
      if (Math.sqrt(bb) * sa >= ab * Math.sqrt(ss)) {
        return Math.sqrt(bb * ss);
      }
      return (Math.sqrt(Math.max(aa * bb - ab * ab, 0) * Math.max(aa * ss - sa * sa, 0)) + ab * sa)
          / aa;
    }
  }

  /** Drops the columns of U and of V along which the bounds leave only zero. */
  Subspace survivors(Regression data) {
    double floor =
        ROUNDING
            * Math.max(CommonOps_DDRM.elementMaxAbs(lower), CommonOps_DDRM.elementMaxAbs(upper));
    BitSet rows = new BitSet();
    BitSet columns = new BitSet();
    for (int k = 0; k < upper.getNumElements(); k++) {
      if (Math.max(upper.data[k], -lower.data[k]) > floor) {
        rows.set(k / upper.numCols);
        columns.set(k % upper.numCols);
      }
    }
    DMatrixRMaj u = kept(left, rows);
    DMatrixRMaj v = kept(right, columns);
    return new Subspace(Dense.times(data.x(), u), Dense.times(data.y(), v), u, v);
  }

  private static DMatrixRMaj kept(DMatrixRMaj basis, BitSet columns) {
    return Matrices.transpose(Matrices.rows(Matrices.transpose(basis), columns.stream().toArray()));
  }

  /** Extends orthonormal columns to a basis of the whole space. */
  private static DMatrixRMaj completed(DMatrixRMaj basis) {
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(basis.numRows, basis.numCols);
    qr.decompose(basis.copy());
    DMatrixRMaj whole = qr.getQ(null, false);
    CommonOps_DDRM.insert(basis, whole, 0, 0);
    return whole;
  }
}
