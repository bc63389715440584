package org.rankwise.prior;

import java.util.OptionalInt;

/**
 * Factors with learned scales, as in {@link ShrunkFactorPrior}, and a prior of its own on each
 * side.
 */
record SidedFactorPrior(OptionalInt rank, SidePrior rowSide, SidePrior columnSide)
    implements FactorPrior {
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
    return "factors with "
        + (rank.isPresent() ? rank.getAsInt() + " columns" : "learned rank")
        + " (rows: "
        + rowSide
        + ", columns: "
        + columnSide
        + ")";
  }
}
