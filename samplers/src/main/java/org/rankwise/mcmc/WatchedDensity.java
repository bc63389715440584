package org.rankwise.mcmc;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.FiniteDifference;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.density.LogDensity;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.gradient.ModelDensity;

/**
 * One chain's view of a density. It clears the gradient before each call, and notices a NaN. It
 * also looks for cancellation, since one trajectory may take a thousand calls.
 */
final class WatchedDensity implements LogDensity {
  private static final int DIRECTIONS = 3;

  private final LogDensity density;
  private final Progress progress;
  private boolean metNan;

  WatchedDensity(LogDensity density, Progress progress) {
    this.density = density;
    this.progress = progress;
  }

  @Override
  public int dimension() {
    return density.dimension();
  }

  @Override
  public double evaluate(double[] position, double[] gradient) {
    Parallel.stopIfInterrupted();
    if (progress.isCancelled()) {
      throw new CancellationException("Cancelled while sampling.");
    }
    // So a gradient that is added to, or that skips its zeros, is still right.
    Arrays.fill(gradient, 0);
    double value = density.evaluate(position, gradient);
    metNan |= Double.isNaN(value + Matrices.dot(gradient, gradient));
    return value;
  }

  @Override
  public double[] report(double[] position) {
    return density.report(position);
  }

  /** Tells whether the density and its gradient are finite at a position. */
  boolean isFiniteAt(double[] position) {
    double[] gradient = new double[position.length];
    return Double.isFinite(evaluate(position, gradient) + Matrices.dot(gradient, gradient));
  }

  /**
   * Tells whether a NaN was met since the last call. In a proposal that is a rejection, but a chain
   * whose own position has no density cannot go on.
   */
  boolean checkAfterMove(double[] position) {
    boolean met = metNan;
    if (met && !isFiniteAt(position)) {
      throw new ArithmeticException(
          "The value or gradient of "
              + blockNotFiniteAt(position)
              + " is not finite at the chain's own position. Check that code for NaN, and that it keeps no state.");
    }
    metNan = false;
    return met;
  }

  String blockNotFiniteAt(double[] position) {
    return density instanceof ModelDensity model
        ? model.blockNotFiniteAt(position)
        : "the log density";
  }

  /** Tests a user's gradient along a few directions. A model's parts are tested one by one. */
  boolean hasWrongGradientAt(double[] position) {
    if (density instanceof ModelDensity) {
      return false;
    }
    double[] gradient = new double[position.length];
    evaluate(position, gradient);
    double[] moved = new double[position.length];
    double[] ignored = new double[position.length];
    Rng rng = Rng.stream(0);
    for (int tried = 0; tried < DIRECTIONS; tried++) {
      double[] direction =
          Matrices.scaled(rng.normals(position.length, 1), 1 / Math.sqrt(position.length)).data;
      DoubleUnaryOperator along =
          step -> {
            Arrays.setAll(moved, k -> position[k] + step * direction[k]);
            return evaluate(moved, ignored);
          };
      if (FiniteDifference.contradicts(along, Matrices.dot(gradient, direction))) {
        return true;
      }
    }
    return false;
  }
}
