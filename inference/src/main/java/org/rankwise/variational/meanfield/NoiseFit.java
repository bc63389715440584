package org.rankwise.variational.meanfield;

import java.util.Arrays;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.problem.Problem;
import org.rankwise.likelihood.SmoothLikelihood;

/**
 * The expected log likelihood in the evidence lower bound, with the noise variances at their mode.
 * For a Gaussian scale mixture, the best q of a cell's weight gives the log density at the root of
 * the expected squared residual.
 */
final class NoiseFit {
  /** The search for a log sd spans this many units either side of the data's spread. */
  private static final double REACH = 40;

  private final Problem problem;
  private final NoisePrior prior;
  private final double[] logSd;
  private double logCentre;

  NoiseFit(Problem problem, Residuals residuals) {
    this.problem = problem;
    prior = problem.noise();
    logSd = new double[prior.groups()];
    Arrays.setAll(logSd, group -> Math.log(prior.spread(group)));
    logCentre = prior.logUnit();
    double[] variances = variances();
    Arrays.setAll(
        residuals.precisions,
        cell -> problem.weight(cell) / variances[residuals.cells.varianceIndex(cell)]);
  }

  double[] variances() {
    return prior.variances(logSd);
  }

  /** Updates the variances and then the weights, and returns the noise's part of the bound. */
  double update(Residuals residuals, double[] expectedSquares) {
    Cells cells = residuals.cells;
    double bound = prior.groups() == 0 ? 0 : fitVariances(residuals, expectedSquares);
    double[] variances = variances();
    SmoothLikelihood likelihood = (SmoothLikelihood) problem.likelihood();
    for (int cell = 0; cell < expectedSquares.length; cell++) {
      double variance = variances[cells.varianceIndex(cell)];
      double residual = Math.sqrt(Math.max(expectedSquares[cell], 1e-30 * variance));
      residuals.precisions[cell] =
          problem.weight(cell) * likelihood.meanSlope(residual, 0, variance) / residual;
      bound += problem.weight(cell) * likelihood.logDensity(residual, 0, variance);
    }
    return bound;
  }

  private double fitVariances(Residuals residuals, double[] expectedSquares) {
    double[] before = variances();
    double[] squares = new double[logSd.length];
    double[] counts = new double[logSd.length];
    for (int cell = 0; cell < expectedSquares.length; cell++) {
      int varianceIndex = residuals.cells.varianceIndex(cell);
      squares[prior.group(varianceIndex)] +=
          residuals.precisions[cell] * before[varianceIndex] * expectedSquares[cell];
      counts[prior.group(varianceIndex)] += problem.weight(cell);
    }
    Arrays.setAll(
        logSd,
        group ->
            peak(
                u ->
                    squares[group] * Math.exp(-2 * u)
                        - counts[group]
                        + prior.slope(group, u, logCentre),
                logSd[group]));
    logCentre = peak(u -> prior.centreSlope(logSd, u), logCentre);
    return prior.jointLogDensity(logSd, logCentre);
  }

  // Both objectives are concave, so the root of the slope is the maximum.
  private double peak(UnivariateFunction slope, double start) {
    return new BrentSolver(1e-12)
        .solve(
            500,
            slope,
            Math.min(start, prior.logUnit()) - REACH,
            Math.max(start, prior.logUnit()) + REACH,
            start);
  }
}
