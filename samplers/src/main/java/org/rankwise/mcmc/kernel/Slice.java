package org.rankwise.mcmc.kernel;

import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.random.Rng;

/** Slice sampling of a log scale, with stepping out and shrinkage (Neal 2003). */
public final class Slice {
  /**
   * The longest bracket. Seen from far out in a light tail, as early in warm-up, the slice is vast,
   * and an unbounded step would throw a log scale beyond what the arithmetic can bear.
   */
  private static final double REACH = 4;

  private static final int MAX_SHRINKS = 200;

  private Slice() {}

  /**
   * Moves from {@code start}. The width affects only the cost, and must not depend on the start.
   */
  public static double step(DoubleUnaryOperator logDensity, double start, double width, Rng rng) {
    double level = logDensity.applyAsDouble(start) + Math.log(1 - rng.nextDouble());
    if (!Double.isFinite(level)) {
      throw new ArithmeticException("The sampler reached a point whose density is not finite.");
    }
    double low = start - width * rng.nextDouble();
    double high = low + width;
    int steps = (int) Math.ceil(REACH / width);
    int stepsDown = rng.nextInt(steps);
    int stepsUp = steps - 1 - stepsDown;
    for (; stepsDown > 0 && logDensity.applyAsDouble(low) > level; stepsDown--) {
      low -= width;
    }
    for (; stepsUp > 0 && logDensity.applyAsDouble(high) > level; stepsUp--) {
      high += width;
    }
    for (int shrinks = 0; shrinks < MAX_SHRINKS; shrinks++) {
      double candidate = low + (high - low) * rng.nextDouble();
      if (logDensity.applyAsDouble(candidate) >= level) {
        return candidate;
      }
      if (candidate < start) {
        low = candidate;
      } else {
        high = candidate;
      }
    }
    return start;
  }
}
