package org.rankwise.compare;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.likelihood.Likelihood;

/**
 * The leave-one-out predictive densities of one row's cells. A cell that does much to fix its row's
 * factors gives importance ratios with heavy tails, so for such cells those factors are integrated
 * out. That changes the estimate's precision, and not what is estimated.
 */
final class RowScores {
  /** A cell's Pareto k is about its leverage on the row's factors, or more for an outlier. */
  private static final double HIGH_LEVERAGE = 0.25;

  private static final double HIGH_SHAPE = 0.5;

  /**
   * Integration is futile if the row's factors make less than this share of the mean's variance.
   */
  private static final double USEFUL_SHARE = 0.2;

  private static final int PROBED_DRAWS = 5;
  private static final int CELLS_AT_ONCE = 256;

  private final CellDraws.Row row;
  private final int chains;
  private final Loo.Point[] points;
  private final double[] curvatures;
  private final double[] meanVariances;

  private RowScores(CellDraws.Row row, int chains) {
    this.row = row;
    this.chains = chains;
    points = new Loo.Point[row.cells];
    curvatures = new double[row.cells];
    meanVariances = new double[row.cells];
  }

  static Loo.Point[] of(CellDraws.Row row, int chains) {
    RowScores scores = new RowScores(row, chains);
    IntStream.range(0, row.cells).forEach(scores::scoreGivenFactors);
    if (row.cells > 0 && row.loadings(0).numCols > 0) {
      int[] influential = scores.influential();
      for (int from = 0; from < influential.length; from += CELLS_AT_ONCE) {
        scores.scoreWithoutFactors(
            Arrays.copyOfRange(
                influential, from, Math.min(influential.length, from + CELLS_AT_ONCE)));
      }
    }
    return scores.points;
  }

  private void scoreGivenFactors(int cell) {
    Likelihood likelihood = row.likelihood(0, cell);
    double y = row.observed(cell);
    double[] means = new double[row.draws()];
    double[] logs = new double[row.draws()];
    double variance = 0;
    for (int s = 0; s < means.length; s++) {
      means[s] = row.mean(s, cell);
      logs[s] = row.likelihood(s, cell).logDensity(y, means[s], row.variance(s, cell));
      variance += row.variance(s, cell) / means.length;
    }
    HeldOut held = HeldOut.weighted(logs, row.weight(cell));
    points[cell] = held.estimate(chains, held.logMeanDensity());
    double centre = StatUtils.mean(means);
    meanVariances[cell] = StatUtils.variance(means, centre);
    // A second difference across the posterior's width suits any likelihood.
    double step = Math.sqrt(meanVariances[cell]);
    double bend =
        (2 * likelihood.logDensity(y, centre, variance)
                - likelihood.logDensity(y, centre + step, variance)
                - likelihood.logDensity(y, centre - step, variance))
            / meanVariances[cell];
    curvatures[cell] = bend > 0 && Double.isFinite(bend) ? bend : 0;
  }

  private int[] influential() {
    double[] own = new double[row.cells];
    double[] leverages = new double[row.cells];
    for (int probe = 0; probe < PROBED_DRAWS; probe++) {
      RowIntegral given = new RowIntegral(row, probe * row.draws() / PROBED_DRAWS, curvatures);
      for (int cell = 0; cell < row.cells; cell++) {
        double variance = given.meanVariance(cell) / PROBED_DRAWS;
        own[cell] += variance;
        leverages[cell] += variance * given.precision(cell);
      }
    }
    return IntStream.range(0, row.cells)
        .filter(
            cell ->
                leverages[cell] > HIGH_LEVERAGE
                    || (points[cell].paretoK() > HIGH_SHAPE
                        && own[cell] > USEFUL_SHARE * meanVariances[cell]))
        .toArray();
  }

  private void scoreWithoutFactors(int[] cells) {
    double[][] densities = new double[cells.length][row.draws()];
    double[][] factors = new double[cells.length][row.draws()];
    for (int s = 0; s < row.draws(); s++) {
      RowIntegral given = new RowIntegral(row, s, curvatures);
      for (int k = 0; k < cells.length; k++) {
        RowIntegral.Logs logs = given.without(cells[k]);
        densities[k][s] = logs.density();
        factors[k][s] = logs.factor();
      }
    }
    for (int k = 0; k < cells.length; k++) {
      points[cells[k]] =
          new HeldOut(densities[k], factors[k]).estimate(chains, points[cells[k]].fitted());
    }
  }
}
