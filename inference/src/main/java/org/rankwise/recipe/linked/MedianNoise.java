package org.rankwise.recipe.linked;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Matches the median singular value to that of pure noise, under the Marchenko-Pastur law. */
public final class MedianNoise {
  private static final int MAX_EVALUATIONS = 1_000_000;

  private MedianNoise() {}

  /** A {@link NoiseRule}. */
  static double variance(double[] squares, int rows, int columns, double floor) {
    int count = squares.length;
    double median = (Math.sqrt(squares[(count - 1) / 2]) + Math.sqrt(squares[count / 2])) / 2;
    double longer = Math.max(rows, columns);
    return Math.max(floor, median * median / (longer * lawMedian(count / longer)));
  }

  /**
   * Returns the median of the law of a ratio b up to 1. With x = 1 + b + 2 sqrt(b) cos(t) the
   * density is 2 sin(t)^2 / (pi x), which is smooth from the upper edge at t = 0 to beyond the
   * median.
   */
  public static double lawMedian(double ratio) {
    DoubleUnaryOperator point = angle -> 1 + ratio + 2 * Math.sqrt(ratio) * Math.cos(angle);
    IterativeLegendreGaussIntegrator quadrature =
        new IterativeLegendreGaussIntegrator(8, 1e-10, 1e-12);
    double angle =
        new BrentSolver(1e-10)
            .solve(
                MAX_EVALUATIONS,
                end ->
                    quadrature.integrate(
                            MAX_EVALUATIONS,
                            t -> 2 * Math.pow(Math.sin(t), 2) / (Math.PI * point.applyAsDouble(t)),
                            0,
                            end)
                        - 0.5,
                1,
                2.5);
    return point.applyAsDouble(angle);
  }
}
