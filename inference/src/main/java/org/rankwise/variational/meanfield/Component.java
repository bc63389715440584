package org.rankwise.variational.meanfield;

import java.util.Arrays;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/** A rank-one part left right' of a term, on some rows. Its two sides are independent under q. */
record Component(Factor left, Factor right, int[] rows) {
  private static final int POWER_STEPS = 12;

  /** Points a new component along the residuals' leading direction, from a random start. */
  void aim(Residuals residuals, Rng rng) {
    double[] ones = Matrices.filled(Math.max(left.mean.length, right.mean.length), 1, 1).data;
    right.fit(ones, rng.normals(right.mean.length, 1).data);
    for (int step = 0; step < POWER_STEPS; step++) {
      left.fit(Arrays.copyOf(ones, left.mean.length), residuals.onRows(rows, right).linear());
      toUnitSize(left);
      right.fit(ones, residuals.onColumns(rows, left).linear());
      toUnitSize(right);
    }
    // The first fit of the right side takes this direction as known.
    Arrays.fill(left.variance, 0);
    Residuals.NaturalParameters natural = residuals.onColumns(rows, left);
    right.fit(natural.precision(), natural.linear());
  }

  /**
   * Fits both sides to residuals that leave this component out, and returns what it adds to the
   * bound.
   */
  double refit(Residuals residuals) {
    if (left.count() > 0) {
      Residuals.NaturalParameters onRows = residuals.onRows(rows, right);
      left.fit(onRows.precision(), onRows.linear());
    }
    Residuals.NaturalParameters onColumns = residuals.onColumns(rows, left);
    right.fit(onColumns.precision(), onColumns.linear());
    return onColumns.expected(right) - divergence();
  }

  /**
   * Moves to the best c in (c left, right / c), along which the likelihood is flat and alternating
   * fits crawl, and then to the best prior variance of the right side if that is learned.
   */
  void balance(boolean learned) {
    double leftSize = left.squares() / left.priorVariance;
    double excess = left.count() - right.count();
    double squared =
        learned
            ? left.count() / leftSize
            : (excess
                    + Math.sqrt(
                        excess * excess + 4 * leftSize * right.squares() / right.priorVariance))
                / (2 * leftSize);
    left.scale(Math.sqrt(squared));
    right.scale(1 / Math.sqrt(squared));
    if (learned) {
      right.priorVariance = right.squares() / right.count();
    }
  }

  double divergence() {
    return left.divergence() + right.divergence();
  }

  private static void toUnitSize(Factor margin) {
    double size = Math.sqrt(Matrices.dot(margin.mean, margin.mean) / margin.mean.length);
    if (size > 0) {
      margin.scale(1 / size);
    }
  }
}
