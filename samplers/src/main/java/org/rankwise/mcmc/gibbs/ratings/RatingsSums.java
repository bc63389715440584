package org.rankwise.mcmc.gibbs.ratings;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/**
 * All that the moves of {@link RatingsScales} need of a table's lines. Sums over blocks add up.
 * Each part is square and row-major, and only its lower triangle is read.
 *
 * @param rows the Gram matrix of the rows' (factors, effect, 1)
 * @param columns the same for the columns
 * @param terms the Gram matrix over the cells of (u_1 v_1, ..., u_r v_r, row effect, column effect,
 *     -value), whose entries add up to the sum of squared residuals
 */
public record RatingsSums(double[] rows, double[] columns, double[] terms) {
  private static final int TILE = 128;

  /** Returns the Gram matrix of (coefficients, 1), for lines of {@code width} coefficients. */
  public static double[] gram(float[] coefficients, int width) {
    double[] gram = new double[(width + 1) * (width + 1)];
    int lines = coefficients.length / width;
    for (int from = 0; from < lines; from += TILE) {
      Dense.addGram(widened(coefficients, from, Math.min(TILE, lines - from), width), 1, gram);
    }
    return gram;
  }

  /** Returns each line's (coefficients, 1) times a matrix. */
  public static float[] changed(float[] coefficients, DMatrixRMaj change) {
    int width = change.numRows - 1;
    int lines = coefficients.length / width;
    float[] moved = new float[Math.multiplyExact(lines, change.numCols)];
    for (int from = 0; from < lines; from += TILE) {
      double[] tile =
          Dense.times(widened(coefficients, from, Math.min(TILE, lines - from), width), change)
              .data;
      for (int k = 0; k < tile.length; k++) {
        moved[from * change.numCols + k] = (float) tile[k];
      }
    }
    return moved;
  }

  /** Returns these sums plus another block's. */
  public RatingsSums plus(RatingsSums more) {
    return new RatingsSums(
        sum(rows, more.rows), sum(columns, more.columns), sum(terms, more.terms));
  }

  /** Returns the (coefficients, 1) of some lines. */
  private static DMatrixRMaj widened(float[] coefficients, int from, int lines, int width) {
    int columns = width + 1;
    DMatrixRMaj matrix = Matrices.filled(lines, columns, 1);
    for (int n = 0; n < lines; n++) {
      for (int k = 0; k < width; k++) {
        matrix.data[n * columns + k] = coefficients[(from + n) * width + k];
      }
    }
    return matrix;
  }

  static DMatrixRMaj symmetric(double[] lower, int order) {
    DMatrixRMaj matrix = new DMatrixRMaj(order, order);
    Arrays.setAll(matrix.data, k -> lower[Math.max(k, k % order * order + k / order)]);
    return matrix;
  }

  private static double[] sum(double[] first, double[] second) {
    return IntStream.range(0, first.length).mapToDouble(k -> first[k] + second[k]).toArray();
  }
}
