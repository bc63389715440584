package org.rankwise.core.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Products and decompositions, each sent to the back end that suits its size. */
public final class Dense {
  private Dense() {}

  /** Returns a b. */
  public static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return multiplyAdd(1, a, false, b, false, Matrices.zeros(a.numRows, b.numCols));
  }

  /** Returns a'b. */
  public static DMatrixRMaj inner(DMatrixRMaj a, DMatrixRMaj b) {
    return multiplyAdd(1, a, true, b, false, Matrices.zeros(a.numCols, b.numCols));
  }

  /** Returns a b'. */
  public static DMatrixRMaj outer(DMatrixRMaj a, DMatrixRMaj b) {
    return multiplyAdd(1, a, false, b, true, Matrices.zeros(a.numRows, b.numRows));
  }

  /** Adds {@code scale} a b to the target. */
  public static void addTimes(double scale, DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj target) {
    multiplyAdd(scale, a, false, b, false, target);
  }

  /** Adds {@code scale} a b' to the target. */
  public static void addOuter(double scale, DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj target) {
    multiplyAdd(scale, a, false, b, true, target);
  }

  /** Returns a'a. */
  public static DMatrixRMaj gram(DMatrixRMaj a) {
    return Backends.forProduct(1.0 * a.numRows * a.numCols * a.numCols).gram(a);
  }

  /** Adds factor x a'a to the lower triangle of a square target, and may spoil the upper one. */
  public static void addGram(DMatrixRMaj a, double factor, double[] target) {
    DMatrixRMaj sums = DMatrixRMaj.wrap(a.numCols, a.numCols, target);
    // A native call fills both triangles of a new matrix, so it must be worth more.
    if (Backends.forProduct(0.1 * a.getNumElements() * a.numCols) instanceof JavaAlgebra) {
      JavaAlgebra.addGram(a, factor, sums);
    } else {
      CommonOps_DDRM.addEquals(sums, factor, gram(a));
    }
  }

  /** Replaces the lower triangle by its Cholesky factor; false if not positive definite. */
  public static boolean factor(double[] symmetric, int order) {
    if (symmetric.length < (long) order * order) {
      throw new IllegalArgumentException(
          symmetric.length + " values are too few for a matrix of order " + order);
    }
    return Backends.forWork(order / 2.0 * order * order).factor(symmetric, order);
  }

  /** Returns the lower triangular L with L L' equal to the argument. */
  public static DMatrixRMaj cholesky(DMatrixRMaj symmetric) {
    requireEqual(symmetric.numRows, symmetric.numCols);
    DMatrixRMaj lower = symmetric.copy();
    int order = lower.numRows;
    if (!factor(lower.data, order)) {
      Matrices.requireFinite(symmetric, "A Cholesky factorisation");
      throw new ArithmeticException("A matrix that must be positive definite is not.");
    }
    for (int i = 0; i < order; i++) {
      Arrays.fill(lower.data, i * order + i + 1, (i + 1) * order, 0);
    }
    return lower;
  }

  /** Returns L^-1 b. */
  public static DMatrixRMaj solveLower(DMatrixRMaj lower, DMatrixRMaj b) {
    return solve(lower, false, b.copy());
  }

  /** Returns L^-T b. */
  public static DMatrixRMaj solveLowerTransposed(DMatrixRMaj lower, DMatrixRMaj b) {
    return solve(lower, true, b.copy());
  }

  /** Returns (L L')^-1 b. */
  public static DMatrixRMaj solveCholesky(DMatrixRMaj lower, DMatrixRMaj b) {
    return solve(lower, true, solveLower(lower, b));
  }

  /** Replaces b by (L L')^-1 b. */
  public static void solveCholeskyInPlace(DMatrixRMaj lower, DMatrixRMaj b) {
    solve(lower, true, solve(lower, false, b));
  }

  /** Decomposes a symmetric matrix. */
  public static Eigen eigen(DMatrixRMaj symmetric) {
    if (symmetric.numRows == 0) {
      return new Eigen(new double[0], new DMatrixRMaj(0, 0));
    }
    requireEqual(symmetric.numRows, symmetric.numCols);
    Matrices.requireFinite(symmetric, "An eigendecomposition");
    return Backends.forWork(6 * Math.pow(symmetric.numRows, 3)).eigen(symmetric);
  }

  /** Returns the thin singular value decomposition. */
  public static Svd svd(DMatrixRMaj a) {
    int rank = Math.min(a.numRows, a.numCols);
    if (rank == 0) {
      return new Svd(new DMatrixRMaj(a.numRows, 0), new double[0], new DMatrixRMaj(a.numCols, 0));
    }
    Matrices.requireFinite(a, "A singular value decomposition");
    return Backends.forWork(6.0 * a.numRows * a.numCols * rank).svd(a);
  }

  /** Decomposes left right' without forming it. */
  public static Svd svdOfProduct(DMatrixRMaj left, DMatrixRMaj right) {
    Svd first = svd(left);
    Svd second = svd(Matrices.scaleColumns(times(right, first.right()), first.values()));
    return new Svd(times(first.left(), second.right()), second.values(), second.left());
  }

  /** Returns the singular values of left right' from the two small Gram matrices. */
  public static double[] singularValuesOfProduct(DMatrixRMaj left, DMatrixRMaj right) {
    DMatrixRMaj root = root(gram(left));
    return Arrays.stream(eigen(gram(times(right, root))).values())
        .map(square -> Math.sqrt(Math.max(square, 0)))
        .toArray();
  }

  /** Returns a square R with R R' equal to a positive semi-definite matrix. */
  public static DMatrixRMaj root(DMatrixRMaj semiDefinite) {
    Eigen eigen = eigen(semiDefinite);
    return Matrices.scaleColumns(
        eigen.vectors(),
        Arrays.stream(eigen.values()).map(value -> Math.sqrt(Math.max(value, 0))).toArray());
  }

  private static DMatrixRMaj solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj b) {
    requireEqual(lower.numRows, b.numRows);
    requireEqual(lower.numRows, lower.numCols);
    Backends.forProduct(1.0 * b.numRows * b.numRows * b.numCols).solve(lower, transpose, b);
    return b;
  }

  private static DMatrixRMaj multiplyAdd(
      double scale,
      DMatrixRMaj a,
      boolean transposeA,
      DMatrixRMaj b,
      boolean transposeB,
      DMatrixRMaj target) {
    int inner = transposeA ? a.numRows : a.numCols;
    requireEqual(inner, transposeB ? b.numCols : b.numRows);
    requireEqual(target.numRows, transposeA ? a.numCols : a.numRows);
    requireEqual(target.numCols, transposeB ? b.numRows : b.numCols);
    double work = 1.0 * target.numRows * target.numCols * inner;
    if (work > 0) {
      Backends.forProduct(work).multiplyAdd(scale, a, transposeA, b, transposeB, target);
    }
    return target;
  }

  // Native code would read past the arrays.
  private static void requireEqual(int first, int second) {
    if (first != second) {
      throw new IllegalArgumentException("Matrix sizes differ: " + first + " and " + second);
    }
  }
}
