package org.rankwise.prior;

/**
 * A prior exp(-rate x the sum of the lengths of M's rows), on the matrices of at most some rank.
 * The MAP engine fits it by the group lasso, so whole rows become zero.
 */
public interface RowSparsePrior extends Prior {
  /** Returns the rate at scale 1, which may be zero. */
  double rate();

  /** Returns the highest rank allowed, or {@link Integer#MAX_VALUE}. */
  int rank();
}
