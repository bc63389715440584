package org.rankwise.likelihood;

import java.util.OptionalDouble;
import org.rankwise.check.Checks;

/**
 * How a likelihood's variance is set. A learned variance v has v / b distributed as F(6, 6), about
 * a centre b that all responses share and whose root is half-Cauchy.
 */
public final class Noise {
  private final OptionalDouble known;
  private final boolean shared;

  private Noise(OptionalDouble known, boolean shared) {
    this.known = known;
    this.shared = shared;
  }

  /** A known variance, in the responses' original units. */
  public static Noise known(double variance) {
    return new Noise(OptionalDouble.of(Checks.positive("The noise variance", variance)), true);
  }

  /** One learned variance for all responses, on the scale on which the model is fitted. */
  public static Noise shared() {
    return new Noise(OptionalDouble.empty(), true);
  }

  /** A learned variance for each response. */
  public static Noise perResponse() {
    return new Noise(OptionalDouble.empty(), false);
  }

  /** Returns the variance if it is known. */
  public OptionalDouble knownVariance() {
    return known;
  }

  /** Tells whether all responses have one variance. */
  public boolean isShared() {
    return shared;
  }

  @Override
  public String toString() {
    if (known.isPresent()) {
      return "variance " + known.getAsDouble();
    }
    return shared ? "one learned variance" : "a learned variance per response";
  }
}
