package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * What the data say about each line's coefficients: a row's factors, or a column's loadings. The
 * log likelihood is quadratic in them. Lines are numbered within their set.
 */
public interface PrecisionAndScore {
  /**
   * Lines that share the curvature F'F but for a few holes, with a row of gradients each.
   *
   * @param features F, with a row for each cell of a complete line
   * @param holes the rows of F that each line lacks
   */
  record Batch(
      int[] lines,
      DMatrixRMaj features,
      DMatrixRMaj curvature,
      DMatrixRMaj gradients,
      int[][] holes) {}

  /**
   * Writes the lower triangle of the curvature, the sum of precision f f' over the line's cells,
   * and the gradient at the current coefficients. Different lines may be read at the same time.
   */
  void read(int line, double[] curvature, double[] gradient);

  /** Returns the lines that are better drawn together, if there are any. */
  default Optional<Batch> batch(boolean withHoles) {
    return Optional.empty();
  }

  /** Returns how many adjacent lines should be read as one run, where their order matters. */
  default int leastRun() {
    return 1;
  }

  /** Returns the evidence on a run of lines, all of which are about to be read. */
  default PrecisionAndScore on(int[] run) {
    return this;
  }
}
