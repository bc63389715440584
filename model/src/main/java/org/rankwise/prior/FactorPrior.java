package org.rankwise.prior;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * A prior M = A B'. A is sqrt({@link #leftVariance}) times a draw from the {@link #rowSide}. Column
 * k of B is {@link #scale} times its own {@link #columnScale} times a draw from the {@link
 * #columnSide}.
 */
public interface FactorPrior extends Prior {
  /** Returns the number of factor columns, or nothing to let the engine find a cap. */
  OptionalInt rank();

  /** Returns the prior of a column's scale, relative to the scale that all columns share. */
  Scale columnScale();

  /**
   * Returns the variance of A's entries, given how many of A's rows add up in one cell: the number
   * of predictors of a regression, or 1.
   */
  default double leftVariance(int predictors) {
    return 1.0 / predictors;
  }

  /** Returns the prior of A at unit variance. */
  default SidePrior rowSide() {
    return rowScales().map(Sides::rowScaled).orElse(Sides.normal());
  }

  /** Returns the prior of B at unit scale. */
  default SidePrior columnSide() {
    return rowScales().isPresent() ? Sides.likeResiduals() : Sides.normal();
  }

  /**
   * If it gives a law, the sides default to {@link Sides#rowScaled} and {@link
   * Sides#likeResiduals}.
   */
  default Optional<ScaleLaw> rowScales() {
    return Optional.empty();
  }
}
