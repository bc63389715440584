package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;

/**
 * The known left side X of a term X M, in working units: a matrix, the identity, or the indicators
 * of groups. Safe to share between chains.
 */
public final class DesignMatrix {
  /** Singular values below this share of the largest count as zero. */
  private static final double NULL_SHARE = 1e-12;

  private final int rows;
  private final int width;
  private final @Nullable DMatrixRMaj matrix;
  private final int @Nullable [] levels;
  private @Nullable Spectrum spectrum;
  private Supplier<Svd> decomposition = () -> Dense.svd(matrix());

  private DesignMatrix(int rows, int width, @Nullable DMatrixRMaj matrix, int @Nullable [] levels) {
    this.rows = rows;
    this.width = width;
    this.levels = levels;
    this.matrix = matrix;
  }

  /**
   * X in its principal axes, null directions left out: X = rotated basis'.
   *
   * @param rotated has orthogonal columns
   * @param squares the squared lengths of those columns, which are the eigenvalues of X'X
   * @param basis has orthonormal columns
   */
  public record Spectrum(DMatrixRMaj rotated, double[] squares, DMatrixRMaj basis) {}

  /** Wraps a matrix, which must not change afterwards. */
  public static DesignMatrix of(DMatrixRMaj matrix) {
    return new DesignMatrix(matrix.numRows, matrix.numCols, matrix, null);
  }

  /** Returns the identity, the design of a low-rank term. */
  public static DesignMatrix identity(int rows) {
    return new DesignMatrix(rows, rows, null, null);
  }

  /** Returns the indicators of each row's group. A row whose level is negative is in none. */
  public static DesignMatrix grouped(int[] levels, int groups) {
    return new DesignMatrix(levels.length, groups, null, levels);
  }

  /** Tells whether X is the identity. */
  public boolean isIdentity() {
    return matrix == null && levels == null;
  }

  /** Tells whether X holds the indicators of groups. */
  public boolean isGrouped() {
    return levels != null;
  }

  /** Tells whether each row of the table takes one row of M as it is: its {@link #level}. */
  public boolean selects() {
    return matrix == null;
  }

  /** Returns the row of M that a design which {@link #selects} gives a row, or -1 for none. */
  public int level(int row) {
    return levels == null ? row : levels[row];
  }

  /** Returns the number of columns of X, which is the number of rows of M. */
  public int width() {
    return width;
  }

  /** Returns how many rows of M add up in one cell. */
  public int predictors() {
    return matrix == null ? 1 : matrix.numCols;
  }

  /** Returns X, forming it if it {@link #selects}. Callers must not change it. */
  public DMatrixRMaj matrix() {
    if (matrix != null) {
      return matrix;
    }
    DMatrixRMaj formed = new DMatrixRMaj(rows, width);
    IntStream.range(0, rows).filter(i -> level(i) >= 0).forEach(i -> formed.set(i, level(i), 1));
    return formed;
  }

  /** Returns X a, which for the identity is the argument itself. */
  public DMatrixRMaj times(DMatrixRMaj a) {
    if (levels == null) {
      return matrix == null ? a : Dense.times(matrix, a);
    }
    DMatrixRMaj product = new DMatrixRMaj(rows, a.numCols);
    for (int i = 0; i < rows; i++) {
      if (levels[i] >= 0) {
        System.arraycopy(a.data, levels[i] * a.numCols, product.data, i * a.numCols, a.numCols);
      }
    }
    return product;
  }

  /** Returns X'a, which for the identity is the argument itself. */
  public DMatrixRMaj transposeTimes(DMatrixRMaj a) {
    if (levels == null) {
      return matrix == null ? a : Dense.inner(matrix, a);
    }
    DMatrixRMaj sums = new DMatrixRMaj(width, a.numCols);
    for (int i = 0; i < rows; i++) {
      for (int k = 0; levels[i] >= 0 && k < a.numCols; k++) {
        sums.data[levels[i] * a.numCols + k] += a.data[i * a.numCols + k];
      }
    }
    return sums;
  }

  /**
   * Adds X M at each observed cell, where M is left right', or right' if there is no left side. The
   * cost follows the cells and the size of M, never rows x groups.
   */
  public void addAt(Cells cells, @Nullable DMatrixRMaj left, DMatrixRMaj right, double[] sums) {
    if (left == null && selects()) {
      for (int cell = 0; cell < sums.length; cell++) {
        int level = level(cells.row(cell));
        sums[cell] += level < 0 ? 0 : right.data[cells.column(cell) * width + level];
      }
      return;
    }
    double[] product = new double[sums.length];
    cells.product(left == null ? matrix() : times(left), right, product);
    for (int cell = 0; cell < sums.length; cell++) {
      sums[cell] += product[cell];
    }
  }

  /**
   * Returns X diag(factors). Its principal axes come from those of X, without a pass over the rows.
   */
  public DesignMatrix rescaled(double[] factors) {
    DesignMatrix rescaled = of(Matrices.scaleColumns(matrix(), factors));
    rescaled.decomposition =
        () -> {
          Spectrum own = spectrum();
          double[] lengths = Arrays.stream(own.squares()).map(Math::sqrt).toArray();
          Svd small =
              Dense.svd(Matrices.scaleRows(Matrices.scaleColumns(own.basis(), lengths), factors));
          DMatrixRMaj turn =
              Matrices.scaleRows(
                  small.right(), Arrays.stream(lengths).map(length -> 1 / length).toArray());
          return new Svd(Dense.times(own.rotated(), turn), small.values(), small.left());
        };
    return rescaled;
  }

  /** Returns the principal axes, computed on first use. */
  public synchronized Spectrum spectrum() {
    if (spectrum == null) {
      Svd full = decomposition.get();
      Svd svd =
          full.truncated(
              (int)
                  Arrays.stream(full.values())
                      .filter(value -> value > NULL_SHARE * full.values()[0])
                      .count());
      spectrum =
          new Spectrum(
              Matrices.scaleColumns(svd.left(), svd.values()),
              Arrays.stream(svd.values()).map(value -> value * value).toArray(),
              svd.right());
    }
    return spectrum;
  }
}
