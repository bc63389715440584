package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.GaussianBatch;

/**
 * The Gaussian log likelihood of the coefficients of one row (its factors) or one column (its
 * loadings), as a precision F'WF and a score F'W(y - F b). Rows are numbered within their set; for
 * columns, read the transposed table.
 */
public interface PrecisionAndScore {
  /**
   * Rows that share the curvature F'F but for a few holes, with a gradient each.
   *
   * @param features F, with the features of each cell of a complete row
   * @param holes the cells that each row lacks
   */
  record Batch(
      int[] lines,
      DMatrixRMaj features,
      DMatrixRMaj curvature,
      DMatrixRMaj gradients,
      int[][] holes) {}

  /** Adds the likelihood of some lines to a cleared batch. Threads may read at the same time. */
  void read(int[] lines, GaussianBatch into);

  /** Returns the lines that are better drawn together, if there are any. */
  default Optional<Batch> batch(boolean withHoles) {
    return Optional.empty();
  }
}
