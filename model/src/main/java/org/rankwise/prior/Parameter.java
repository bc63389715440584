package org.rankwise.prior;

import org.rankwise.core.check.Checks;
import org.rankwise.data.BadInputException;

/**
 * A named block of numbers that a likelihood or a side prior learns, with its prior. Engines sample
 * it, and fits report and save it, without knowing what it means. Each number is a function of a
 * free coordinate u that has the {@link #law}. Immutable.
 */
public final class Parameter {
  private final String name;
  private final Support support;
  private final double centre;
  private final ScaleLaw law;
  private final int size;
  private final boolean perRow;
  private final boolean perColumn;

  private enum Support {
    REAL,
    POSITIVE,
    CUTPOINTS
  }

  private Parameter(
      String name,
      Support support,
      double centre,
      ScaleLaw law,
      int size,
      boolean perRow,
      boolean perColumn) {
    if (name.isBlank()) {
      throw new BadInputException("A parameter needs a name.");
    }
    this.name = name;
    this.support = support;
    this.centre = centre;
    this.law = law;
    this.size = size;
    this.perRow = perRow;
    this.perColumn = perColumn;
  }

  /** One number with the prior N(mean, sd^2). */
  public static Parameter real(String name, double mean, double sd) {
    if (!Double.isFinite(mean)) {
      throw new BadInputException(
          "The prior mean of '" + name + "' must be finite, but is " + mean + ".");
    }
    return new Parameter(name, Support.REAL, mean, ScaleLaw.logNormal(sd), 1, false, false);
  }

  /** One positive number, centre x exp(u), where u has the law. */
  public static Parameter positive(String name, double centre, ScaleLaw law) {
    return new Parameter(
        name,
        Support.POSITIVE,
        Checks.positive("The centre of '" + name + "'", centre),
        law,
        1,
        false,
        false);
  }

  /**
   * A likelihood's increasing thresholds on a latent value, one set for each column. The gaps are
   * uniform shares of their span. The latent value has no location or unit of its own, so fits
   * report the cutpoints with the intercept at zero and, unless the noise variance is known, in
   * units of the residual sd: the noise together with the row factors.
   */
  public static Parameter cutpoints(String name, int count) {
    return new Parameter(
        name,
        Support.CUTPOINTS,
        0,
        ScaleLaw.logNormal(1),
        Checks.atLeast("The number of cutpoints", 1, count),
        false,
        true);
  }

  /** Makes it this many numbers, each with the same prior. */
  public Parameter sized(int count) {
    return new Parameter(
        name,
        support,
        centre,
        law,
        Checks.atLeast("The size of '" + name + "'", 1, count),
        perRow,
        perColumn);
  }

  /** Gives each row of a factorisation's side its own. A likelihood cannot have such a one. */
  public Parameter perRow() {
    return new Parameter(name, support, centre, law, size, true, perColumn);
  }

  /** Gives each column its own: each response of a likelihood, or each factor of a side. */
  public Parameter perColumn() {
    return new Parameter(name, support, centre, law, size, perRow, true);
  }

  /** Returns the name under which it is reported. */
  public String name() {
    return name;
  }

  /** Returns how many numbers it is. */
  public int size() {
    return size;
  }

  /** Tells whether each row has its own. */
  public boolean isPerRow() {
    return perRow;
  }

  /** Tells whether each column has its own. */
  public boolean isPerColumn() {
    return perColumn;
  }

  /**
   * Tells whether these are {@link #cutpoints}, whose numbers do not each have a free coordinate.
   */
  public boolean isCutpoints() {
    return support == Support.CUTPOINTS;
  }

  /** Returns the prior of a free coordinate. */
  public ScaleLaw law() {
    return law;
  }

  /** Returns the number at a free coordinate. */
  public double valueAt(double free) {
    return support == Support.POSITIVE ? centre * Math.exp(free) : centre + free;
  }

  /** Returns the free coordinate of a number. */
  public double freeAt(double value) {
    return support == Support.POSITIVE ? Math.log(value / centre) : value - centre;
  }

  @Override
  public String toString() {
    return name + (size > 1 ? "[" + size + "]" : "") + " about " + centre + " by " + law;
  }
}
