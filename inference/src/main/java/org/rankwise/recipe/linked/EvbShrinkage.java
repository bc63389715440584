package org.rankwise.recipe.linked;

import java.util.Arrays;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rankwise.prior.SpectralPrior;

/**
 * The empirical variational Bayes solution for an M x N matrix with unit noise (Theorem 6 of Lock),
 * as a prior: its penalty is the least free energy less the squared-error part, so that its
 * proximal step is the theorem's shrinkage and the engine's objective is the free energy. That
 * holds for a step of 1, which unit noise on cells observed at most once gives.
 */
public final class EvbShrinkage implements SpectralPrior {
  private static final int MAX_STEPS = 200;

  private final double rows;
  private final double columns;
  private final double threshold;

  public EvbShrinkage(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    double root = Math.sqrt(this.rows / columns);
    double kappa =
        new BrentSolver(1e-14)
            .solve(
                MAX_STEPS,
                k -> Math.log1p(k * root) / (k * root) + Math.log1p(k / root) / (k / root) - 1,
                1,
                100);
    threshold =
        Math.sqrt(this.rows + columns + Math.sqrt(this.rows * columns) * (kappa + 1 / kappa));
  }

  @Override
  public double threshold(double step) {
    if (step != 1) {
      throw new IllegalStateException("The EVB shrinkage is defined for a step of 1, not " + step);
    }
    return threshold;
  }

  @Override
  public double[] shrink(double[] values, double step) {
    return Arrays.stream(values).map(d -> product(d * d) / d).toArray();
  }

  @Override
  public double penalty(double[] values) {
    return Arrays.stream(values).map(this::penalty).sum();
  }

  private double penalty(double s) {
    if (s * threshold < product(threshold * threshold)) {
      // No step ends here. This is the least penalty for which that is so.
      return s * (threshold - s / 2);
    }
    // Inverts the shrinkage: the gap g = d - s solves g s = (M + N) s / d + M N / d^2.
    double gap = threshold;
    for (int step = 0; step < MAX_STEPS; step++) {
      double d = s + gap;
      double pull = (rows + columns) / d;
      double push = rows * columns / (s * d * d);
      double change = (gap - pull - push) / (1 + (pull + 2 * push) / d);
      gap -= change;
      if (Math.abs(change) <= 1e-14 * gap) {
        break;
      }
    }
    return 0.5 * (complexity(s * (s + gap)) + s * gap);
  }

  /** Returns d s, given d^2 above the threshold's square. */
  double product(double square) {
    double excess = square - rows - columns;
    return (excess + Math.sqrt(excess * excess - 4 * rows * columns)) / 2;
  }

  /** Returns d^2 - d s without cancellation, given d s. */
  double unexplained(double product) {
    return rows + columns + rows * columns / product;
  }

  /** Returns what a component adds to twice the free energy besides that, given d s. */
  double complexity(double product) {
    return rows * Math.log1p(product / rows) + columns * Math.log1p(product / columns);
  }
}
