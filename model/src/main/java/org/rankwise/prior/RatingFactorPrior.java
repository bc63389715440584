package org.rankwise.prior;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalInt;
import org.rankwise.core.family.CountDependent;
import org.rankwise.core.family.Family;
import org.rankwise.data.Table;

/** See {@link Priors#ratingFactors()}. */
record RatingFactorPrior(OptionalInt rank, SidePrior columnSide)
    implements FactorPrior, Family.Member, CountDependent {
  private static final SidePrior LEVEL = new LinearSide(row -> 1);
  private static final SidePrior UNPLACED = new LinearSide(column -> 0);

  /** Under the half-Cauchy, weak columns come and go slowly, and the noise sd follows them. */
  private static final double SCALE_FREEDOM = 8;

  /** Makes the prior as a model declares it. */
  RatingFactorPrior(OptionalInt rank) {
    this(rank, UNPLACED);
  }

  /** Returns the prior whose columns' covariate is log(1 + count), centred. */
  @Override
  public FactorPrior on(Table y) {
    double[] logs = Arrays.stream(CountDependent.counts(y)).mapToDouble(Math::log1p).toArray();
    double centre = Arrays.stream(logs).average().orElse(0);
    return new RatingFactorPrior(rank, new LinearSide(column -> logs[column] - centre));
  }

  @Override
  public Prior plain() {
    return rank.isPresent() ? Priors.factors(rank.getAsInt()) : Priors.factors();
  }

  @Override
  public SidePrior rowSide() {
    return LEVEL;
  }

  @Override
  public Scale scale() {
    return Scale.learned();
  }

  @Override
  public Scale columnScale() {
    return Scale.learned(ScaleLaw.varianceRatio(SCALE_FREEDOM));
  }

  @Override
  public Family family() {
    return new Family(
        "rating-factors", rank.isEmpty() ? Map.of() : Map.of("rank", (double) rank.getAsInt()));
  }

  @Override
  public String toString() {
    return plain() + " and learned means";
  }
}
