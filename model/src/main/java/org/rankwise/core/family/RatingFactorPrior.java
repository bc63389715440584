package org.rankwise.core.family;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalInt;
import org.rankwise.data.Table;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.Scale;
import org.rankwise.prior.ScaleLaw;
import org.rankwise.prior.SidePrior;

/**
 * See {@link Priors#ratingFactors()}. It holds no data until it is placed {@link #on} a table, so a
 * model keeps it when its responses change.
 */
public record RatingFactorPrior(OptionalInt rank, SidePrior columnSide)
    implements FactorPrior, Family.Member {
  private static final SidePrior LEVEL = new LinearSide(row -> 1);
  private static final SidePrior UNPLACED = new LinearSide(column -> 0);

  /** Under the half-Cauchy, weak columns come and go slowly, and the noise sd follows them. */
  private static final double SCALE_FREEDOM = 8;

  /** Makes the prior as a model declares it. */
  public RatingFactorPrior(OptionalInt rank) {
    this(rank, UNPLACED);
  }

  /** Tells whether a prior is this one, or wraps its sides. */
  public static boolean underlies(Prior prior) {
    return prior instanceof FactorPrior factors && factors.rowSide().equals(LEVEL);
  }

  /** Returns the number of observations in each column. */
  public static int[] counts(Table y) {
    int[] counts = new int[y.columns()];
    y.forEach((i, j, value) -> counts[j]++);
    return counts;
  }

  /** Returns the prior whose columns' covariate is log(1 + count), centred. */
  public FactorPrior on(Table y) {
    double[] logs = Arrays.stream(counts(y)).mapToDouble(Math::log1p).toArray();
    double centre = Arrays.stream(logs).average().orElse(0);
    return new RatingFactorPrior(rank, new LinearSide(column -> logs[column] - centre));
  }

  /** Returns the prior with normal sides that stands in under an engine that has no others. */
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
