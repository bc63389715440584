package org.rankwise.prior;

import java.util.Map;
import java.util.OptionalInt;
import org.rankwise.core.family.Family;

/** Normal factors with one known variance on both sides. */
record FixedFactorPrior(OptionalInt rank, double variance) implements FactorPrior, Family.Member {
  @Override
  public Scale scale() {
    return Scale.fixed(Math.sqrt(variance));
  }

  @Override
  public Scale columnScale() {
    return Scale.fixed(1);
  }

  @Override
  public double leftVariance(int predictors) {
    return variance;
  }

  @Override
  public Family family() {
    return new Family(
        "fixed-factors", Map.of("rank", (double) rank.orElseThrow(), "variance", variance));
  }

  @Override
  public String toString() {
    return "normal factors with " + rank.orElseThrow() + " columns of variance " + variance;
  }
}
