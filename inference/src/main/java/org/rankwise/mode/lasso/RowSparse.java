package org.rankwise.mode.lasso;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/**
 * Minimises half the squared error over the observed cells plus the sum of t_j |C_j|, among the
 * matrices C of at most some rank. The minimum is global if there is no limit on the rank, or if
 * there is neither a penalty nor a hole.
 */
public final class RowSparse {
  /** The tolerance of the convex fit that a cold start begins with. */
  private static final double START = 1e-2;

  private RowSparse() {}

  /** Fits from the axes of reduced-rank regression. */
  public static Solution fit(Regression data, int rank, double[] thresholds, Accuracy accuracy) {
    return fit(
        data, rank, thresholds, Solution.zero(data.predictors(), data.responses()), accuracy);
  }

  /** Fits from a start whose right side has orthonormal columns, as every result's has. */
  public static Solution fit(
      Regression data, int rank, double[] thresholds, Solution start, Accuracy accuracy) {
    boolean unpenalised = rank == 0 || Arrays.stream(thresholds).allMatch(t -> t == 0);
    return data.fit(
        start,
        accuracy,
        (complete, last) ->
            unpenalised
                ? complete.reducedRank().at(rank)
                : solve(complete, rank, thresholds, last, accuracy));
  }

  /**
   * Returns the fits at thresholds lambda x weights, each started from the one asked for before.
   */
  public static DoubleFunction<Solution> path(
      Regression data, int rank, double[] weights, Accuracy accuracy) {
    return new WarmPath<Double, Solution>(
            Solution.zero(data.predictors(), data.responses()),
            (lambda, last) ->
                fit(data, rank, Penalties.thresholds(lambda, weights), last, accuracy))
        ::at;
  }

  private static Solution solve(
      Regression data, int rank, double[] thresholds, Solution last, Accuracy accuracy) {
    GroupLasso lasso = new GroupLasso(data.gram(), data.cross(), thresholds);
    if (rank >= Math.min(data.predictors(), data.responses())) {
      return lasso.solve(last.matrix(), accuracy);
    }
    if (last.right().numCols == rank && last.support().length > 0) {
      return lasso.solveLowRank(last, accuracy);
    }
    DMatrixRMaj known = data.reducedRank().at(rank).right();
    DMatrixRMaj padding = new DMatrixRMaj(known.numRows, rank - known.numCols);
    DMatrixRMaj axes = Procrustes.of(Matrices.beside(known.numRows, List.of(known, padding)));
    Solution rows =
        new GroupLasso(data.gram(), Dense.times(data.cross(), axes), thresholds)
            .solve(accuracy.loosened(START));
    return lasso.solveLowRank(Solution.exact(rows.left(), axes), accuracy);
  }
}
