package org.rankwise.recipe.linked;

/** Estimates the noise variance of a complete matrix from its singular values. */
@FunctionalInterface
interface NoiseRule {
  /** Takes the squared singular values, descending, and returns at least the floor. */
  double variance(double[] squares, int rows, int columns, double floor);
}
