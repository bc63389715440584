package org.rankwise.mode.lasso;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.DesignMatrix;

/**
 * Reduced-rank regression in closed form: C = X^+ Y A A', where A holds the leading right singular
 * vectors of P Y and P projects on the columns of X.
 *
 * @param left X^+ Y A for every direction
 * @param values the non-zero singular values of P Y, descending
 * @param right A
 */
public record ReducedRank(DMatrixRMaj left, double[] values, DMatrixRMaj right) {
  static ReducedRank of(DesignMatrix.Spectrum x, DMatrixRMaj y) {
    double[] inverse = Arrays.stream(x.squares()).map(square -> 1 / Math.sqrt(square)).toArray();
    Svd full = Dense.svd(Matrices.scaleRows(Dense.inner(x.rotated(), y), inverse));
    Svd svd = full.truncated(Rows.rank(full.values()));
    DMatrixRMaj scores =
        Matrices.scaleRows(Matrices.scaleColumns(svd.left(), svd.values()), inverse);
    return new ReducedRank(Dense.times(x.basis(), scores), svd.values(), svd.right());
  }

  /** Minimises the squared error over the observed cells; locally, if there are holes. */
  public static Solution fit(Regression data, int rank, Accuracy accuracy) {
    return data.fit(
        Solution.zero(data.predictors(), data.responses()),
        accuracy,
        (complete, last) -> complete.reducedRank().at(rank));
  }

  /** Returns the best coefficients of at most this rank. */
  public Solution at(int rank) {
    int kept = Math.min(rank, values.length);
    return Solution.exact(Matrices.columns(left, 0, kept), Matrices.columns(right, 0, kept));
  }
}
