package org.rankwise.prior;

import java.util.Map;
import org.rankwise.core.family.Family;

/** Rows with independent multivariate Laplace densities, under a limit on the rank. */
record GroupLaplacePrior(double rate, int rank) implements RowSparsePrior, Family.Member {
  @Override
  public Family family() {
    return new Family("row-sparse", Map.of("lambda", rate, "rank", (double) rank));
  }

  @Override
  public String toString() {
    return "row-sparse with lambda "
        + rate
        + (rank == Integer.MAX_VALUE ? "" : " and rank at most " + rank);
  }
}
