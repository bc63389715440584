package org.rankwise.prior;

/** Rows with independent multivariate Laplace densities, under a limit on the rank. */
record GroupLaplacePrior(double rate, int rank) implements RowSparsePrior {
  @Override
  public String toString() {
    return "row-sparse with lambda "
        + rate
        + (rank == Integer.MAX_VALUE ? "" : " and rank at most " + rank);
  }
}
