package org.rankwise.core.linalg;

import org.ejml.data.DMatrixRMaj;

/**
 * The inner loops of small, repeated work. Every implementation does the same operations on each
 * result in the same order, with no fused multiply-add, so all give the same bits.
 *
 * <p>The last four work on a {@link GaussianBatch}'s problems abreast. Entry (a, b) of lane n's
 * matrix is at (a stride + b) LANES + n. The stride is a multiple of four, and an array has room
 * for stride + 3 rows. Only the first {@code lanes} lanes and the lower triangles matter.
 */
interface Kernels {
  int LANES = 8;

  /** Adds a tile's product to the target. Each entry is summed from zero, by increasing k. */
  void multiplyAdd(Product product, Product.Tile tile);

  /** Replaces b by L^-1 b or L^-T b. */
  void solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b);

  /** Adds the outer products of the first {@code count} rows of {@code cells} to the sums. */
  void addGram(double[] cells, int count, double[] sums, int order, int stride, int lanes);

  /**
   * Writes the first {@code width} columns of the Cholesky factor of gram + prior, which has one
   * more row, with the inverse of each diagonal entry in its place.
   */
  void factor(double[] gram, double[] prior, double[] lower, int width, int stride, int lanes);

  /** Replaces x by L^-T x, given that factor. */
  void solveTransposed(double[] lower, double[] x, int width, int stride, int lanes);

  /** Adds gram_ab x_a x_b to the sums. */
  void addWeighted(double[] gram, double[] x, double[] sums, int order, int stride, int lanes);
}
