package org.rankwise.density;

import java.util.Arrays;

/**
 * The coordinate at which a density's gradient differs most from central differences.
 *
 * <p>Not for users to construct: a later release may add components.
 *
 * @param error |stated - numerical| / max(1, |stated|, |numerical|); infinite if either is NaN
 */
public record GradientCheck(int coordinate, double stated, double numerical, double error) {
  /** The cube root of the rounding unit, which balances truncation against rounding error. */
  private static final double STEP = 6e-6;

  private static final double TOLERANCE = 1e-5;

  /**
   * Checks every coordinate at one position. The gradient starts as NaN, so an entry that is added
   * to or left unwritten fails, with NaN as its stated value.
   */
  public static GradientCheck at(LogDensity density, double[] position) {
    double[] stated = new double[density.dimension()];
    double[] ignored = new double[stated.length];
    Arrays.fill(stated, Double.NaN);
    density.evaluate(position.clone(), stated);
    GradientCheck worst = new GradientCheck(0, 0, 0, -1);
    for (int k = 0; k < stated.length; k++) {
      double step = STEP * Math.max(1, Math.abs(position[k]));
      double[] moved = position.clone();
      moved[k] = position[k] + step;
      double above = density.evaluate(moved, ignored);
      moved[k] = position[k] - step;
      double numerical = (above - density.evaluate(moved, ignored)) / (2 * step);
      double error =
          Math.abs(stated[k] - numerical)
              / Math.max(1, Math.max(Math.abs(stated[k]), Math.abs(numerical)));
      if (!(error <= worst.error)) {
        worst =
            new GradientCheck(
                k, stated[k], numerical, Double.isNaN(error) ? Double.POSITIVE_INFINITY : error);
      }
    }
    return worst;
  }

  /** Tells whether the error is below 1e-5. */
  public boolean passed() {
    return error < TOLERANCE;
  }
}
