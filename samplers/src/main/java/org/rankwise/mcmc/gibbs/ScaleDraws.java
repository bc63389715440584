package org.rankwise.mcmc.gibbs;

import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.kernel.Slice;

/** The update that every normal scale shares. */
final class ScaleDraws {
  private ScaleDraws() {}

  /** Moves a log sd, given {@code count} centred normal values with this sum of squares. */
  static double given(
      double count, double squares, DoubleUnaryOperator logPrior, double current, Rng rng) {
    return Slice.step(
        u -> logPrior.applyAsDouble(u) - count * u - 0.5 * squares * Math.exp(-2 * u),
        current,
        3 / Math.sqrt(count + 1),
        rng);
  }
}
