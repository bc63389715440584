package org.rankwise.prior;

import java.util.OptionalInt;

/** Normal factors with one known variance on both sides. */
record FixedFactorPrior(OptionalInt rank, double variance) implements FactorPrior {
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
  public String toString() {
    return "normal factors with " + rank.orElseThrow() + " columns of variance " + variance;
  }
}
