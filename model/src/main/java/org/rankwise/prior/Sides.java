package org.rankwise.prior;

/**
 * The built-in priors on one side of a factorisation, for {@link Priors#factors(SidePrior,
 * SidePrior)}.
 */
public final class Sides {
  private Sides() {}

  private enum Plain implements SidePrior {
    NORMAL;

    @Override
    public String toString() {
      return "normal";
    }
  }

  private record ScaledRows(ScaleLaw law) implements SidePrior.RowScaled {
    @Override
    public String toString() {
      return "a scale for each row";
    }
  }

  private record Correlated() implements SidePrior.LikeResiduals {
    @Override
    public String toString() {
      return "correlated like the residuals";
    }
  }

  /** Independent N(0, 1) entries. */
  public static SidePrior normal() {
    return Plain.NORMAL;
  }

  /** The horseshoe: each entry has its own half-Cauchy scale, so that most are near zero. */
  public static SidePrior horseshoe() {
    return new HorseshoeSide();
  }

  /** See {@link SidePrior.RowScaled}. */
  public static SidePrior rowScaled(ScaleLaw law) {
    return new ScaledRows(law);
  }

  /** See {@link SidePrior.LikeResiduals}. */
  public static SidePrior likeResiduals() {
    return new Correlated();
  }
}
