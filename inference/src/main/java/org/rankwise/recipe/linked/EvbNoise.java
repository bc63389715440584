package org.rankwise.recipe.linked;

/**
 * The variance v that minimises the free energy (Theorem 7 of Lock). The function is smooth between
 * the variances at which a component drops out, and has at most one local minimum in each such
 * piece. Every piece is searched, so the result is global and follows the data's scale.
 */
final class EvbNoise {
  private static final int MAX_STEPS = 10_000;

  private final double[] squares;
  private final double cells;
  private final EvbShrinkage shrinkage;

  /** The sum of the squares from each index on. */
  private final double[] tails;

  private EvbNoise(double[] squares, int rows, int columns) {
    this.squares = squares;
    cells = (double) rows * columns;
    shrinkage = new EvbShrinkage(rows, columns);
    tails = new double[squares.length + 1];
    for (int k = squares.length - 1; k >= 0; k--) {
      tails[k] = tails[k + 1] + squares[k];
    }
  }

  /** A {@link NoiseRule}. */
  static double variance(double[] squares, int rows, int columns, double floor) {
    return new EvbNoise(squares, rows, columns).search(floor);
  }

  private double search(double floor) {
    double edge = Math.pow(shrinkage.threshold(1), 2);
    double best = floor;
    double least = Double.POSITIVE_INFINITY;
    for (int kept = 0; kept <= squares.length; kept++) {
      double upper = kept == 0 ? Double.POSITIVE_INFINITY : squares[kept - 1] / edge;
      double variance = Math.max(floor, kept == squares.length ? 0 : squares[kept] / edge);
      // The energy falls while v is below its update, which grows with v: climb to the first root.
      for (int step = 0; step < MAX_STEPS && variance < upper; step++) {
        double next = update(variance, kept);
        if (next <= variance * (1 + 1e-14)) {
          break;
        }
        variance = next;
      }
      if (variance < upper && energy(variance, kept) < least) {
        least = energy(variance, kept);
        best = variance;
      }
    }
    return best;
  }

  /** Returns the sum of d (d - s) over the cells, which equals v where the energy is stationary. */
  private double update(double variance, int kept) {
    double sum = tails[kept];
    for (int k = 0; k < kept; k++) {
      sum += variance * shrinkage.unexplained(shrinkage.product(squares[k] / variance));
    }
    return sum / cells;
  }

  /** Returns twice the free energy, up to a constant. */
  private double energy(double variance, int kept) {
    double sum = cells * (Math.log(variance) + update(variance, kept) / variance);
    for (int k = 0; k < kept; k++) {
      sum += shrinkage.complexity(shrinkage.product(squares[k] / variance));
    }
    return sum;
  }
}
