package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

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

  /**
   * Writes the lower triangle of the curvature, the sum of precision f f' over the row's cells, and
   * the gradient at the current coefficients. Different rows may be read at the same time.
   */
  void read(int index, double[] curvature, double[] gradient);

  /** Returns the rows that are better drawn together, if there are any. */
  default Optional<Batch> batch(boolean withHoles) {
    return Optional.empty();
  }

  /** Returns how many adjacent rows should be read as one run, where their order matters. */
  default int leastRun() {
    return 1;
  }

  /** Returns the precisions and scores of a run of rows, all of which are about to be read. */
  default PrecisionAndScore on(int[] run) {
    return this;
  }
}
