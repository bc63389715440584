package org.rankwise.mcmc.gibbs.conditionals;

import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.kernel.Slice;

/** The update that every normal scale shares. */
public final class ScaleDraws {
  private ScaleDraws() {}

  /** Moves a log sd, given {@code count} centred normal values with this sum of squares. */
  public static double given(
      double count, double squares, DoubleUnaryOperator logPrior, double current, Rng rng) {
    return given(count, squares, 0, logPrior, current, rng);
  }

  /**
   * The same for values whose means are multiples of the sd, with this sum of value times multiple.
   */
  static double given(
      double count,
      double squares,
      double products,
      DoubleUnaryOperator logPrior,
      double current,
      Rng rng) {
    return Slice.step(
        u -> {
          double inverse = Math.exp(-u);
          return logPrior.applyAsDouble(u)
              - count * u
              + inverse * (products - 0.5 * squares * inverse);
        },
        current,
        3 / Math.sqrt(count + 1),
        rng);
  }
}
