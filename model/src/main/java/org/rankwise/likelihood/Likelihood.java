package org.rankwise.likelihood;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The distribution of one observation given its {@code mean}, the sum of the model's terms at its
 * cell, and the noise {@code variance} of its column. Implement {@link SmoothLikelihood}, {@link
 * AugmentedLikelihood} or {@link LinkLikelihood} to say which engines can run it, and {@link
 * ParametricLikelihood} or {@link CellLikelihood} to learn more or to see the cell. Implementations
 * are immutable.
 */
public interface Likelihood {
  /** Returns how the noise variance is set. */
  Noise noise();

  /** Returns log p(observed | mean, variance), with every term that depends on the variance. */
  double logDensity(double observed, double mean, double variance);

  /** Simulates one observation. */
  double sample(double mean, double variance, UniformRandomProvider random);

  /**
   * Returns the likelihood of one column's cells: this one, unless columns differ. Code that takes
   * any model must evaluate and simulate cells through it.
   */
  default Likelihood ofColumn(int column) {
    return columns().isEmpty() ? this : columns().get(column);
  }

  /** Returns each column's likelihood if they differ, and otherwise an empty list. */
  default List<Likelihood> columns() {
    return List.of();
  }

  /** Returns the point prediction of an observation. */
  default double expectation(double mean) {
    return mean;
  }

  /** Returns the point prediction, where it depends on the variance too. */
  default double expectation(double mean, double variance) {
    return expectation(mean);
  }

  /** Tells whether the likelihood can produce this value. */
  default boolean supports(double observed) {
    return true;
  }

  /**
   * Tells whether (observed - mean) / sqrt(variance) has one fixed distribution. Only then are the
   * responses centred and scaled.
   */
  default boolean isLocationScale() {
    return false;
  }
}
