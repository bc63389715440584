package org.rankwise.core.problem;

import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;

/** Each observation's weighted log density as a function of its mean, in working units. */
public final class CellDensity {
  private final Problem problem;
  private final Cells cells;
  private final double[] variances;

  private final CellLikelihoods likelihoods;
  private final Likelihood[] all;
  private final SmoothLikelihood[] smooth;

  /** Takes each noise variance. All but {@link #value} need smooth likelihoods. */
  public CellDensity(Problem problem, double[] variances) {
    this(problem, variances, new double[0]);
  }

  /** Takes also the free coordinates of the likelihoods' own parameters. */
  public CellDensity(Problem problem, double[] variances, double[] parameters) {
    this.problem = problem;
    this.variances = variances;
    cells = problem.cells();
    likelihoods = problem.parameters().at(parameters);
    all = likelihoods.as(Likelihood.class);
    smooth = likelihoods.as(SmoothLikelihood.class);
  }

  /** Returns the log density. */
  public double value(int cell, double mean) {
    return problem.weight(cell)
        * all[likelihoods.place(cell)].logDensity(
            cells.values()[cell],
            mean + problem.offset(cell),
            variances[cells.varianceIndex(cell)]);
  }

  /** Returns minus the log density; for a location-scale family, less that of an exact fit. */
  public double loss(int cell, double mean) {
    SmoothLikelihood own = smooth[likelihoods.place(cell)];
    return (own.isLocationScale()
            ? problem.weight(cell) * own.logDensity(0, 0, variances[cells.varianceIndex(cell)])
            : 0)
        - value(cell, mean);
  }

  /** Returns the log density's derivative with respect to the mean. */
  public double slope(int cell, double mean) {
    return problem.weight(cell)
        * smooth[likelihoods.place(cell)].meanSlope(
            cells.values()[cell],
            mean + problem.offset(cell),
            variances[cells.varianceIndex(cell)]);
  }

  /** Returns its derivative with respect to the log noise sd. */
  public double logSdSlope(int cell, double mean) {
    return 2
        * problem.weight(cell)
        * smooth[likelihoods.place(cell)].logVarianceSlope(
            cells.values()[cell],
            mean + problem.offset(cell),
            variances[cells.varianceIndex(cell)]);
  }

  /** Returns a bound on its curvature, or a first guess if the likelihood has none. */
  public double curvature(int cell) {
    double variance = variances[cells.varianceIndex(cell)];
    double bound = smooth[likelihoods.place(cell)].curvatureBound(variance);
    if (!Double.isFinite(bound) && smooth[likelihoods.place(cell)] instanceof LinkLikelihood link) {
      double observed = cells.values()[cell];
      double own = link.link(observed);
      double[] expansion = new double[3];
      link.expand(
          observed,
          Double.isFinite(own) ? Math.max(own, problem.offset(cell)) : problem.offset(cell),
          variance,
          expansion);
      bound = expansion[2];
    }
    return problem.weight(cell) * (Double.isFinite(bound) ? bound : 1 / variance);
  }
}
