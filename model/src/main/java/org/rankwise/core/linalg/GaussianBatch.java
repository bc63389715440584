package org.rankwise.core.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.random.Rng;

/**
 * Up to eight Bayesian linear regressions of one width, worked abreast with one in each lane. A
 * cell is a row of features f with its response y appended, so that one Gram matrix holds F'F and
 * F'y. With L L' = F'F + prior, the factor's last row is then L^-1 (F'y + the prior's score).
 */
public final class GaussianBatch {
  /** The most regressions at a time. */
  public static final int LANES = Kernels.LANES;

  /** The most cells in a {@link #tile}. */
  public static final int TILE = 64;

  /** The values of the cells that are summed at a time, which stay in the first-level cache. */
  private static final int TILE_VALUES = 1024;

  private final int width;
  private final int stride;
  private final double[] cells;
  private final double[] gram;
  private final double[] prior;
  private final double[] lower;
  private final double[] weighted;
  private final double[] solution;
  private final DMatrixRMaj shared;
  private final DMatrixRMaj tile;
  private final DMatrixRMaj tileSums;
  private int lanes;

  /** Takes the prior precision that all the regressions share. */
  public GaussianBatch(DMatrixRMaj shared) {
    this.shared = shared;
    width = shared.numRows;
    stride = (width + 4) / 4 * 4;
    cells = new double[Math.max(8, TILE_VALUES / (stride * LANES)) * stride * LANES];
    gram = new double[(stride + 3) * stride * LANES];
    prior = new double[gram.length];
    lower = new double[gram.length];
    weighted = new double[gram.length];
    tile = new DMatrixRMaj(TILE, (width + LANES) / LANES * LANES);
    tileSums = new DMatrixRMaj(width + 1, tile.numCols);
    solution = new double[stride * LANES];
    for (int a = 0; a < width; a++) {
      for (int b = 0; b <= a; b++) {
        Arrays.fill(prior, place(a, b), place(a, b) + LANES, shared.data[a * width + b]);
      }
    }
  }

  /** Starts this many regressions, with no cells. */
  public void clear(int count) {
    lanes = count;
    Arrays.fill(gram, 0, place(width + 1, 0), 0);
  }

  /** Gives one coefficient of one regression a normal prior besides the shared one. */
  public void setPrior(int lane, int k, double mean, double precision) {
    prior[place(k, k) + lane] = shared.data[k * width + k] + precision;
    prior[place(width, k) + lane] = mean * precision;
  }

  /** Adds a multiple of a known F'F, and of the F'y that starts at {@code from}. */
  public void addSums(int lane, double multiple, DMatrixRMaj curvature, double[] scores, int from) {
    for (int a = 0; a < width; a++) {
      for (int b = 0, at = place(a, 0) + lane; b <= a; b++, at += LANES) {
        gram[at] += multiple * curvature.data[a * curvature.numCols + b];
      }
      gram[place(width, a) + lane] += multiple * scores[from + a];
    }
  }

  /** Changes the sign of the sums so far. Between two calls, cells are taken away. */
  public void negate() {
    for (int at = 0, end = place(width + 1, 0); at < end; at++) {
      gram[at] = -gram[at];
    }
  }

  /** Returns how many cells of each regression can wait to be summed. */
  public int capacity() {
    return cells.length / (stride * LANES);
  }

  /** Puts a waiting cell, all times {@code root}. Its features start at {@code from}. */
  public void put(int cell, int lane, double root, double[] features, int from, double response) {
    int to = place(cell, 0) + lane;
    for (int k = 0; k < width; k++) {
      cells[to + k * LANES] = root * features[from + k];
    }
    cells[to + width * LANES] = root * response;
  }

  /** Empties a regression's waiting cells in a range, where the others have more than it. */
  public void blank(int from, int to, int lane) {
    for (int at = place(from, 0) + lane, end = place(to, 0); at < end; at += LANES) {
      cells[at] = 0;
    }
  }

  /** Sums the first {@code count} waiting cells. */
  public void sum(int count) {
    kernels(count).addGram(cells, count, gram, width + 1, stride, lanes);
  }

  /** Returns room for some cells of one regression, a row each. Its further columns are padding. */
  public DMatrixRMaj tile(int count) {
    tile.numRows = count;
    return tile;
  }

  /** Sums the cells of the {@link #tile}. */
  public void sumTile() {
    JavaAlgebra.addGram(tile, 1, tileSums);
  }

  /** Gives a regression a multiple of the tiles that were summed since the last call. */
  public void addTiles(int lane, double multiple) {
    addSums(lane, multiple, tileSums, tileSums.data, width * tileSums.numCols);
    gram[place(width, width) + lane] += multiple * tileSums.unsafe_get(width, width);
    tileSums.zero();
  }

  /**
   * Redraws rows of {@code coefficients}, one for each lane: x becomes x + pull (mean - x) + noise
   * L^-T z.
   *
   * @param weigh whether the new coefficients count towards {@link #weightedSums}
   */
  public void draw(
      DMatrixRMaj coefficients, int[] rows, double pull, double noise, boolean weigh, Rng rng) {
    Kernels kernels = kernels(width / 3.0);
    kernels.factor(gram, prior, lower, width, stride, lanes);
    for (int k = 0, last = place(width, 0); k < width; k++) {
      for (int at = k * LANES; at < k * LANES + lanes; at++) {
        solution[at] = pull * lower[last + at] + noise * rng.normal();
      }
    }
    kernels.solveTransposed(lower, solution, width, stride, lanes);
    for (int lane = 0; lane < lanes; lane++) {
      move(coefficients.data, rows[lane] * width, lane, 1 - pull);
    }
    if (weigh) {
      for (int lane = lanes; lane < LANES; lane++) {
        for (int at = lane; at < solution.length; at += LANES) {
          solution[at] = 0;
        }
      }
      kernels.addWeighted(gram, solution, weighted, width + 1, stride, lanes);
    }
  }

  /**
   * Returns the lower triangle of the sum over the regressions of G_ab x_a x_b, where G is the Gram
   * matrix of the cells and x the coefficients with -1 appended.
   */
  public DMatrixRMaj weightedSums() {
    DMatrixRMaj sums = new DMatrixRMaj(width + 1, width + 1);
    for (int a = 0; a <= width; a++) {
      for (int at = 0; at < (a + 1) * LANES; at++) {
        sums.data[a * (width + 1) + at / LANES] += weighted[place(a, 0) + at];
      }
    }
    return sums;
  }

  private void move(double[] coefficients, int from, int lane, double kept) {
    // A pivot that was not positive reaches the first coefficient, which is solved last.
    if (!Double.isFinite(solution[lane])) {
      throw new ArithmeticException(
          "A conditional precision is not positive definite. Standardise the data or use a firmer prior.");
    }
    for (int k = 0; k < width; k++) {
      double drawn = kept * coefficients[from + k] + solution[k * LANES + lane];
      coefficients[from + k] = drawn;
      solution[k * LANES + lane] = drawn;
    }
    solution[width * LANES + lane] = -1;
  }

  private Kernels kernels(double depth) {
    return KernelChoice.forWork(0.5 * depth * stride * stride * LANES);
  }

  private int place(int a, int b) {
    return (a * stride + b) * LANES;
  }
}
