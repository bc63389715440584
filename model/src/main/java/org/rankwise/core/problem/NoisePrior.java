package org.rankwise.core.problem;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.rankwise.core.linalg.LogProduct;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.prior.ScaleLaw;

/**
 * The noise of a problem, in working units. There is one variance per index, numbered row set x
 * columns + column, and those fall into groups that share it. A learned group's log sd u has {@link
 * #logDensity} about a log centre c, which has {@link #centreLogDensity}. The law of u - c has
 * exponential tails, so one constant or duplicated response cannot drag the others to zero.
 */
public final class NoisePrior {
  private static final double FREEDOM = 6;
  private static final ScaleLaw ABOUT_CENTRE = ScaleLaw.varianceRatio(FREEDOM);
  private static final ScaleLaw CENTRE = ScaleLaw.halfCauchy();

  /** A factor exp(-FLOOR spread^2 / variance) keeps the posterior of noise-free data proper. */
  private static final double FLOOR = 1e-8;

  private static final int KNOWN = -1;

  private final int[] groupOfVariance;
  private final double[] known;
  private final double[] spreads;
  private final double logUnit;

  private record Group(Likelihood likelihood, int place) {}

  NoisePrior(Likelihood likelihood, Table y, Preparation preparation) {
    ColumnUnits units = preparation.columns();
    Partition columnSets = y.columnSets();
    int columns = y.columns();
    double overall = units.overallSpread();
    groupOfVariance = new int[y.rowSets().count() * columns];
    known = new double[groupOfVariance.length];
    Map<Group, Integer> groups = new HashMap<>();
    DoubleStream.Builder groupSpreads = DoubleStream.builder();
    for (int varianceIndex = 0; varianceIndex < groupOfVariance.length; varianceIndex++) {
      int j = varianceIndex % columns;
      Likelihood own = likelihood.ofColumn(j);
      Noise noise = own.noise();
      if (noise.knownVariance().isPresent()) {
        groupOfVariance[varianceIndex] = KNOWN;
        known[varianceIndex] =
            noise.knownVariance().getAsDouble()
                / Math.pow(units.scale()[j] * preparation.rowScale()[varianceIndex / columns], 2);
        continue;
      }
      Group group =
          new Group(
              own,
              switch (noise.sharing()) {
                case TABLE -> 0;
                case RESPONSE -> j;
                case BLOCK -> varianceIndex / columns * columnSets.count() + columnSets.setOf(j);
              });
      if (groups.putIfAbsent(group, groups.size()) == null) {
        groupSpreads.add(noise.sharing() == Noise.Sharing.RESPONSE ? units.spread()[j] : overall);
      }
      groupOfVariance[varianceIndex] = groups.getOrDefault(group, KNOWN);
    }
    spreads = groupSpreads.build().toArray();
    logUnit = Math.log(overall);
    requireWholeBlocks(likelihood, y);
  }

  /** The engines take the variances within a set of columns to change alike between row sets. */
  private static void requireWholeBlocks(Likelihood likelihood, Table y) {
    for (int j = 0; j < y.columns() && y.rowSets().count() > 1; j++) {
      int set = y.columnSets().setOf(j);
      List<Likelihood> pair =
          List.of(likelihood.ofColumn(j), likelihood.ofColumn(y.columnSets().from(set)));
      if (!pair.get(0).equals(pair.get(1))
          && pair.stream().anyMatch(own -> own.noise().sharing() == Noise.Sharing.BLOCK)) {
        throw new BadInputException(
            "The columns of '"
                + y.columnSets().names().get(set)
                + "' differ in their likelihood, so their blocks cannot each have one variance. Learn a variance per response.");
      }
    }
  }

  /** Returns the number of learned variances. */
  public int groups() {
    return spreads.length;
  }

  /** Returns the group of a variance index, or a negative number if its variance is known. */
  public int group(int varianceIndex) {
    return groupOfVariance[varianceIndex];
  }

  /** Returns each variance, given each group's log sd. */
  public double[] variances(double[] logSd) {
    if (groups() == 0) {
      return known.clone();
    }
    double[] variances = new double[groupOfVariance.length];
    for (int varianceIndex = 0; varianceIndex < variances.length; varianceIndex++) {
      boolean repeated = varianceIndex > 0 && group(varianceIndex) == group(varianceIndex - 1);
      variances[varianceIndex] =
          group(varianceIndex) == KNOWN
              ? known[varianceIndex]
              : repeated ? variances[varianceIndex - 1] : Math.exp(2 * logSd[group(varianceIndex)]);
    }
    return variances;
  }

  /** Returns the spread of a group's responses, an upper guess at its noise sd. */
  public double spread(int group) {
    return spreads[group];
  }

  /** Returns the log of the responses' overall spread, the median of the centre's prior. */
  public double logUnit() {
    return logUnit;
  }

  /** Returns the log density of one group's log sd, given the centre. */
  public double logDensity(int group, double logSd, double logCentre) {
    return ABOUT_CENTRE.logDensity(logSd - logCentre) - floorPenalty(group, logSd);
  }

  /** Returns the derivative of {@link #logDensity} with respect to the log sd. */
  public double slope(int group, double logSd, double logCentre) {
    return ABOUT_CENTRE.slope(logSd - logCentre) + 2 * floorPenalty(group, logSd);
  }

  /**
   * Returns the log density of all groups' sds, not of their logs, given the centre and up to a
   * constant. It adds the slopes by the sds. In these coordinates it is a rational function.
   */
  public double sdLogDensity(double[] sds, double centre, double[] slopes) {
    LogProduct cosines = new LogProduct();
    LogProduct jacobian = new LogProduct();
    double floors = 0;
    for (int group = 0; group < sds.length; group++) {
      double inverse = 1 / sds[group];
      double ratio = centre * inverse;
      double twiceCosh = ratio + sds[group] / centre;
      double floor = FLOOR * spreads[group] * spreads[group] * inverse * inverse;
      cosines.times(twiceCosh);
      jacobian.times(sds[group]);
      floors += floor;
      slopes[group] += (FREEDOM * (2 * ratio / twiceCosh - 1) + 2 * floor - 1) * inverse;
    }
    return -FREEDOM * cosines.log() - jacobian.log() - floors;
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
