package org.rankwise.recipe.nuclear;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;

/**
 * The coefficients W = left T right', and the smaller regression of y on x whose solution is T.
 * Both bases have orthonormal columns, so W and T have the same singular values.
 *
 * @param left null for the identity
 * @param right null for the identity
 */
record Subspace(
    DMatrixRMaj x, DMatrixRMaj y, @Nullable DMatrixRMaj left, @Nullable DMatrixRMaj right) {
  /** Returns the problem as it stands. */
  static Subspace whole(Regression data) {
    return new Subspace(data.x(), data.masked(data.y()), null, null);
  }

  /** Keeps the row space of X, outside which W only adds to the penalty. Y may have holes. */
  static Subspace ofRows(Regression data) {
    DesignMatrix.Spectrum axes = data.spectrum();
    return new Subspace(axes.rotated(), data.masked(data.y()), axes.basis(), null);
  }

  /** With X = F S Q' and F'Y = J G H', returns the regression of J G on S. Y must be complete. */
  static Subspace reduced(Regression data) {
    DesignMatrix.Spectrum axes = data.spectrum();
    double[] lengths = Arrays.stream(axes.squares()).map(Math::sqrt).toArray();
    double[] inverse = Arrays.stream(lengths).map(length -> 1 / length).toArray();
    Svd projected = Dense.svd(Matrices.scaleRows(Dense.inner(axes.rotated(), data.y()), inverse));
    return new Subspace(
        Matrices.diagonal(lengths),
        Matrices.scaleColumns(projected.left(), projected.values()),
        axes.basis(),
        projected.right());
  }

  /** Returns the number of entries of T. */
  long unknowns() {
    return (long) x.numCols * y.numCols;
  }

  /** Returns W for T. */
  Solution lift(Solution small) {
    return small.with(
        left == null ? small.left() : Dense.times(left, small.left()),
        right == null ? small.right() : Dense.times(right, small.right()));
  }

  /** Returns the T whose lift is nearest to W. */
  Solution project(Solution full) {
    return full.with(
        left == null ? full.left() : Dense.inner(left, full.left()),
        right == null ? full.right() : Dense.inner(right, full.right()));
  }
}
