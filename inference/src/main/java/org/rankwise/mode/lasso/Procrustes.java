package org.rankwise.mode.lasso;

import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.linalg.TruncatedSvd;

/**
 * The orthogonal Procrustes solution: U V' is the nearest matrix to U D V' with orthonormal
 * columns.
 */
public final class Procrustes {
  private Procrustes() {}

  /** Returns the A with A'A = I that maximises tr(A'M): U W', where M = U S W'. */
  public static DMatrixRMaj of(DMatrixRMaj target) {
    Svd svd = Dense.svd(target);
    return Dense.outer(svd.left(), svd.right());
  }

  /**
   * Does the same, but spends the columns that a target of low rank leaves free on the leading
   * directions of {@code spare}, which has a row per row of the target.
   */
  static DMatrixRMaj of(DMatrixRMaj target, Supplier<DMatrixRMaj> spare) {
    Svd svd = Dense.svd(target);
    int rank = Rows.rank(svd.values());
    if (rank == target.numCols) {
      return Dense.outer(svd.left(), svd.right());
    }
    DMatrixRMaj used = Matrices.columns(svd.left(), 0, rank);
    Svd rest = Dense.svd(TruncatedSvd.deflate(spare.get(), used));
    int free = target.numCols - rank;
    if (Rows.rank(rest.values()) < free) {
      return Dense.outer(svd.left(), svd.right());
    }
    DMatrixRMaj basis =
        Matrices.beside(target.numRows, List.of(used, Matrices.columns(rest.left(), 0, free)));
    return of(Dense.outer(basis, svd.right()));
  }
}
