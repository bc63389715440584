package org.rankwise.prior;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.rankwise.core.family.Family;

/** As {@link ShrunkFactorPrior}, with a scale on each predictor's row: a horseshoe, or lighter. */
record SparseFactorPrior(OptionalInt rank) implements FactorPrior, Family.Member {
  @Override
  public Scale scale() {
    return Scale.learned();
  }

  @Override
  public Scale columnScale() {
    return Scale.learned();
  }

  @Override
  public Optional<ScaleLaw> rowScales() {
    return Optional.of(ScaleLaw.halfCauchy());
  }

  @Override
  public Family family() {
    return new Family(
        "sparse-factors", rank.isEmpty() ? Map.of() : Map.of("rank", (double) rank.getAsInt()));
  }

  @Override
  public String toString() {
    return "row-sparse " + new ShrunkFactorPrior(rank);
  }
}
