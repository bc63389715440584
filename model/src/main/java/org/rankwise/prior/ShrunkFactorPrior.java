package org.rankwise.prior;

import java.util.Map;
import java.util.OptionalInt;
import org.rankwise.core.family.Family;

/** Normal factors whose column scales are half-Cauchy about a shared half-Cauchy scale. */
record ShrunkFactorPrior(OptionalInt rank) implements FactorPrior, Family.Member {
  @Override
  public Scale scale() {
    return Scale.learned();
  }

  @Override
  public Scale columnScale() {
    return Scale.learned();
  }

  @Override
  public Family family() {
    return new Family(
        "factors", rank.isEmpty() ? Map.of() : Map.of("rank", (double) rank.getAsInt()));
  }

  @Override
  public String toString() {
    return "normal factors with "
        + (rank.isPresent() ? rank.getAsInt() + " columns" : "learned rank");
  }
}
