package org.rankwise.spillover.equations;

import org.rankwise.core.linalg.Matrices;

/** An estimate whose error is, to first order, the sum of the independent entries of influence. */
public record Linearised(double value, double[] influence) {
  static final String INTERCEPT = "(Intercept)";

  /** Returns this plus a multiple of another. */
  public Linearised plus(double factor, Linearised other) {
    return new Linearised(
        value + factor * other.value, Vectors.moved(influence, factor, other.influence));
  }

  /** Returns a multiple. */
  public Linearised times(double factor) {
    return new Linearised(0, new double[influence.length]).plus(factor, this);
  }

  /** Returns the standard error. */
  public double sd() {
    return Math.sqrt(Matrices.dot(influence, influence));
  }
}
