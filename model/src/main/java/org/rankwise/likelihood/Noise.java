package org.rankwise.likelihood;

import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Checks;

/**
 * How a likelihood's variance is set. A learned variance v has v / b distributed as F(6, 6), about
 * a centre b that all responses share and whose root is half-Cauchy.
 */
public final class Noise {
  private final OptionalDouble known;
  private final Sharing sharing;

  /** Which cells have the same variance. */
  public enum Sharing {
    /** All of them. */
    TABLE,
    /** Those of one column. */
    RESPONSE,
    /** Those of one block. */
    BLOCK
  }

  private Noise(OptionalDouble known, Sharing sharing) {
    this.known = known;
    this.sharing = sharing;
  }

  /** A known variance, in the responses' original units. */
  public static Noise known(double variance) {
    return new Noise(
        OptionalDouble.of(Checks.positive("The noise variance", variance)), Sharing.TABLE);
  }

  /** One learned variance for all responses, on the scale on which the model is fitted. */
  public static Noise shared() {
    return new Noise(OptionalDouble.empty(), Sharing.TABLE);
  }

  /** A learned variance for each response. */
  public static Noise perResponse() {
    return new Noise(OptionalDouble.empty(), Sharing.RESPONSE);
  }

  /** A learned variance for each block of a linked table. */
  public static Noise perBlock() {
    return new Noise(OptionalDouble.empty(), Sharing.BLOCK);
  }

  /** Returns the variance if it is known. */
  public OptionalDouble knownVariance() {
    return known;
  }

  /** Returns which cells have the same variance. */
  public Sharing sharing() {
    return sharing;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Noise noise && known.equals(noise.known) && sharing == noise.sharing;
  }

  @Override
  public int hashCode() {
    return Objects.hash(known, sharing.name());
  }

  @Override
  public String toString() {
    if (known.isPresent()) {
      return "variance " + known.getAsDouble();
    }
    return sharing == Sharing.TABLE
        ? "one learned variance"
        : "a learned variance per " + sharing.name().toLowerCase(Locale.ROOT);
  }
}
