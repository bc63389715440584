package org.rankwise.core.problem;

import java.util.Arrays;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;

/** Each observation's weighted log density as a function of its mean, in working units. */
public final class CellDensity {
  private final Problem problem;
  private final Cells cells;
  private final Links links;
  private final double[] variances;

  // Casts between interfaces are slow, so they are made once.
  private final SmoothLikelihood[] byColumn;

  /** Takes a problem whose likelihoods are smooth, and the variance of each noise variance. */
  public CellDensity(Problem problem, double[] variances) {
    this.problem = problem;
    this.variances = variances;
    cells = problem.cells();
    links = problem.links();
    byColumn = new SmoothLikelihood[cells.columns()];
    Arrays.setAll(byColumn, j -> (SmoothLikelihood) problem.likelihood().ofColumn(j));
  }

  /** Returns the log density. */
  public double value(int cell, double mean) {
    int j = cells.column(cell);
    return problem.weight(cell)
        * byColumn[j].logDensity(
            cells.values()[cell], mean + links.offset(j), variances[cells.varianceIndex(cell)]);
  }

  /** Returns minus the log density; for a location-scale family, less that of an exact fit. */
  public double loss(int cell, double mean) {
    SmoothLikelihood own = byColumn[cells.column(cell)];
    return (own.isLocationScale()
            ? problem.weight(cell) * own.logDensity(0, 0, variances[cells.varianceIndex(cell)])
            : 0)
        - value(cell, mean);
  }

  /** Returns the log density's derivative with respect to the mean. */
  public double slope(int cell, double mean) {
    int j = cells.column(cell);
    return problem.weight(cell)
        * byColumn[j].meanSlope(
            cells.values()[cell], mean + links.offset(j), variances[cells.varianceIndex(cell)]);
  }

  /** Returns its derivative with respect to the log noise sd. */
  public double logSdSlope(int cell, double mean) {
    int j = cells.column(cell);
    return 2
        * problem.weight(cell)
        * byColumn[j].logVarianceSlope(
            cells.values()[cell], mean + links.offset(j), variances[cells.varianceIndex(cell)]);
  }

  /** Returns a bound on its curvature, or a first guess if the likelihood has none. */
  public double curvature(int cell) {
    int j = cells.column(cell);
    double variance = variances[cells.varianceIndex(cell)];
    double bound = byColumn[j].curvatureBound(variance);
    LinkLikelihood link = links.at(j);
    if (!Double.isFinite(bound) && link != null) {
      double observed = cells.values()[cell];
      double own = link.link(observed);
      double[] expansion = new double[3];
      link.expand(
          observed,
          Double.isFinite(own) ? Math.max(own, links.offset(j)) : links.offset(j),
          variance,
          expansion);
      bound = expansion[2];
    }
    return problem.weight(cell) * (Double.isFinite(bound) ? bound : 1 / variance);
  }
}
