package org.rankwise.prior;

import java.util.OptionalInt;

/** Normal factors whose column scales are half-Cauchy about a shared half-Cauchy scale. */
record ShrunkFactorPrior(OptionalInt rank) implements FactorPrior {
  @Override
  public Scale scale() {
    return Scale.learned();
  }

  @Override
  public Scale columnScale() {
    return Scale.learned();
  }

  @Override
  public String toString() {
    return "normal factors with "
        + (rank.isPresent() ? rank.getAsInt() + " columns" : "learned rank");
  }
}
