package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;

/** The known left side X of a term X M, in working units. Safe to share between chains. */
public final class DesignMatrix {
  /** Singular values below this share of the largest count as zero. */
  private static final double NULL_SHARE = 1e-12;

  private final int rows;
  private final @Nullable DMatrixRMaj matrix;
  private @Nullable Spectrum spectrum;
  private Supplier<Svd> decomposition = () -> Dense.svd(matrix());

  private DesignMatrix(int rows, @Nullable DMatrixRMaj matrix) {
    this.rows = rows;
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
    return new DesignMatrix(matrix.numRows, matrix);
  }

  /** Returns the identity, the design of a low-rank term. */
  public static DesignMatrix identity(int rows) {
    return new DesignMatrix(rows, null);
  }

  /** Tells whether X is the identity. */
  public boolean isIdentity() {
    return matrix == null;
  }

  /** Returns the number of columns of X, which is the number of rows of M. */
  public int width() {
    return matrix == null ? rows : matrix.numCols;
  }

  /** Returns how many rows of M add up in one cell. */
  public int predictors() {
    return matrix == null ? 1 : matrix.numCols;
  }

  /** Returns X, forming it if it is the identity. Callers must not change it. */
  public DMatrixRMaj matrix() {
    return matrix == null ? Matrices.identity(rows) : matrix;
  }

  /** Returns X a, which for the identity is the argument itself. */
  public DMatrixRMaj times(DMatrixRMaj a) {
    return matrix == null ? a : Dense.times(matrix, a);
  }

  /** Returns X'a, which for the identity is the argument itself. */
  public DMatrixRMaj transposeTimes(DMatrixRMaj a) {
    return matrix == null ? a : Dense.inner(matrix, a);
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
