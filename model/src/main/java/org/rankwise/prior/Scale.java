package org.rankwise.prior;

import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Checks;

/**
 * A positive scale, fixed or learned. A fixed value is in the units in which the model is fitted. A
 * learned one has its law in multiples of the data's own spread.
 */
public final class Scale {
  private final double value;
  private final @Nullable ScaleLaw law;

  private Scale(double value, @Nullable ScaleLaw law) {
    this.value = value;
    this.law = law;
  }

  /** A known scale. */
  public static Scale fixed(double value) {
    return new Scale(Checks.positive("A scale", value), null);
  }

  /** A scale with a half-Cauchy prior. */
  public static Scale learned() {
    return learned(ScaleLaw.halfCauchy());
  }

  /** A scale with the given prior. */
  public static Scale learned(ScaleLaw law) {
    return new Scale(1, law);
  }

  /** Tells whether the scale is a parameter. */
  public boolean isLearned() {
    return law != null;
  }

  /** Returns the fixed value, or 1 for a learned scale. */
  public double value() {
    return value;
  }

  /** Returns the prior of a learned scale. */
  public ScaleLaw law() {
    if (law == null) {
      throw new IllegalStateException("A fixed scale has no law.");
    }
    return law;
  }

  @Override
  public String toString() {
    return isLearned() ? "learned scale" : "scale " + value;
  }
}
