package org.rankwise.prior;

/**
 * A prior under which M's entries are independent normal about zero. Those of column j have the sd
 * {@link #scale} times that column's own {@link #columnScale}.
 */
public interface EffectPrior extends Prior {
  /** Returns the prior of a column's scale, relative to the scale that all columns share. */
  Scale columnScale();
}
