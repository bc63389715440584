package org.rankwise.prior;

import java.util.Arrays;
import java.util.Map;
import org.rankwise.core.family.Family;

/** Flat over the matrices of at most this rank. */
record RankPrior(int rank) implements SpectralPrior, RowSparsePrior, Family.Member {
  @Override
  public double rate() {
    return 0;
  }

  @Override
  public double penalty(double[] values) {
    return values.length <= rank ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public double threshold(double step) {
    return 0;
  }

  @Override
  public double[] shrink(double[] values, double step) {
    return Arrays.copyOf(values, Math.min(rank, values.length));
  }

  @Override
  public Family family() {
    return new Family("rank-at-most", Map.of("rank", (double) rank));
  }

  @Override
  public String toString() {
    return "rank at most " + rank;
  }
}
