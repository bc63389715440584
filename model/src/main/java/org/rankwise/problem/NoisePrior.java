package org.rankwise.problem;

import org.rankwise.likelihood.Noise;
import org.rankwise.prior.ScaleLaw;

/**
 * The noise of a problem, in working units. Columns fall into groups that share a variance. A
 * learned group's log sd u has {@link #logDensity} about a log centre c, which has {@link
 * #centreLogDensity}. The law of u - c has exponential tails, so one constant or duplicated
 * response cannot drag the others' variances to zero.
 */
public final class NoisePrior {
  private static final ScaleLaw ABOUT_CENTRE = ScaleLaw.varianceRatio(6);
  private static final ScaleLaw CENTRE = ScaleLaw.halfCauchy();

  /** A factor exp(-FLOOR spread^2 / variance) keeps the posterior of noise-free data proper. */
  private static final double FLOOR = 1e-8;

  private final Noise noise;
  private final ColumnUnits units;
  private final double overallSpread;

  NoisePrior(Noise noise, ColumnUnits units) {
    this.noise = noise;
    this.units = units;
    overallSpread = units.overallSpread();
  }

  /** Returns the number of learned variances. */
  public int groups() {
    if (noise.knownVariance().isPresent()) {
      return 0;
    }
    return noise.isShared() ? 1 : units.scale().length;
  }

  /** Returns the group of a column, when variances are learned. */
  public int group(int column) {
    return noise.isShared() ? 0 : column;
  }

  /** Returns each column's variance, given each group's log sd. */
  public double[] variances(double[] logSd) {
    double[] scale = units.scale();
    double[] variances = new double[scale.length];
    for (int j = 0; j < scale.length; j++) {
      variances[j] =
          groups() == 0
              ? noise.knownVariance().getAsDouble() / scale[j] / scale[j]
              : Math.exp(2 * logSd[group(j)]);
    }
    return variances;
  }

  /** Returns the spread of a group's responses, an upper guess at its noise sd. */
  public double spread(int group) {
    return noise.isShared() ? overallSpread : units.spread()[group];
  }

  /** Returns the log of the responses' overall spread, the median of the centre's prior. */
  public double logUnit() {
    return Math.log(overallSpread);
  }

  /** Returns the log density of one group's log sd, given the centre. */
  public double logDensity(int group, double logSd, double logCentre) {
    return ABOUT_CENTRE.logDensity(logSd - logCentre) - floorPenalty(group, logSd);
  }

  /** Returns the derivative of {@link #logDensity} with respect to the log sd. */
  public double slope(int group, double logSd, double logCentre) {
    return ABOUT_CENTRE.slope(logSd - logCentre) + 2 * floorPenalty(group, logSd);
  }

  /** Returns the terms of the joint log density that involve the centre. */
  public double centreLogDensity(double[] logSd, double logCentre) {
    double sum = CENTRE.logDensity(logCentre - logUnit());
    for (double u : logSd) {
      sum += ABOUT_CENTRE.logDensity(u - logCentre);
    }
    return sum;
  }

  /** Returns the derivative of {@link #centreLogDensity} with respect to the centre. */
  public double centreSlope(double[] logSd, double logCentre) {
    double sum = CENTRE.slope(logCentre - logUnit());
    for (double u : logSd) {
      sum -= ABOUT_CENTRE.slope(u - logCentre);
    }
    return sum;
  }

  /** Returns the joint log density of all log sds and the centre. */
  public double jointLogDensity(double[] logSd, double logCentre) {
    double sum = centreLogDensity(logSd, logCentre);
    for (int group = 0; group < logSd.length; group++) {
      sum -= floorPenalty(group, logSd[group]);
    }
    return sum;
  }

  private double floorPenalty(int group, double logSd) {
    return FLOOR * spread(group) * spread(group) * Math.exp(-2 * logSd);
  }
}
