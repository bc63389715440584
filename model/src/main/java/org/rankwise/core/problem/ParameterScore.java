package org.rankwise.core.problem;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.ParametricLikelihood;

/** The log likelihood as a function of one block of the likelihood's parameters, given all else. */
public final class ParameterScore {
  /** About the cube root of the rounding unit, which suits a central difference. */
  private static final double STEP = 1e-5;

  private final Problem problem;
  private final LikelihoodParameters parameters;
  private final Cells cells;
  private final double[] means;
  private final double[] variances;

  /** Takes the sum of the terms at each cell, and the variance of each noise variance. */
  public ParameterScore(Problem problem, double[] means, double[] variances) {
    this.problem = problem;
    this.means = means;
    this.variances = variances;
    parameters = problem.parameters();
    cells = problem.cells();
  }

  /**
   * Returns the log likelihood of the block's columns and adds its gradient. If asked, it also adds
   * the cells' outer products of gradients, an estimate of the information, to a lower triangle.
   */
  public double add(
      LikelihoodParameters.Block block,
      double[] free,
      double[] gradient,
      double @Nullable [] information) {
    CompressedCells byColumn = cells.byColumn();
    double[] score = new double[block.size()];
    double sum = 0;
    for (int column : block.columns()) {
      Neighbourhood around = new Neighbourhood(block, column, free);
      for (int at = byColumn.start()[column]; at < byColumn.start()[column + 1]; at++) {
        int cell = byColumn.cell(at);
        double weight = problem.weight(cell);
        sum += weight * around.logDensity(cell, score);
        for (int a = 0; a < score.length; a++) {
          gradient[a] += weight * score[a];
          for (int b = 0; information != null && b <= a; b++) {
            information[a * score.length + b] += weight * score[a] * score[b];
          }
        }
      }
    }
    return sum;
  }

  /**
   * A column's likelihood at a point, and a small step either way along each of a block's
   * coordinates.
   */
  private final class Neighbourhood {
    private final Likelihood centre;
    private final Likelihood[] up;
    private final Likelihood[] down;

    /** The derivative of each value by each coordinate. */
    private final double[][] jacobian;

    private final double[] slopes;

    Neighbourhood(LikelihoodParameters.Block block, int column, double[] free) {
      centre = parameters.ofColumn(column, free);
      slopes = new double[parameters.values(column, free).length];
      up = new Likelihood[block.size()];
      down = new Likelihood[block.size()];
      jacobian = new double[slopes.length][block.size()];
      for (int k = 0; k < block.size(); k++) {
        int at = block.from() + k;
        double held = free[at];
        free[at] = held + STEP;
        up[k] = parameters.ofColumn(column, free);
        double[] above = parameters.values(column, free);
        free[at] = held - STEP;
        down[k] = parameters.ofColumn(column, free);
        double[] below = parameters.values(column, free);
        free[at] = held;
        for (int v = 0; v < slopes.length; v++) {
          jacobian[v][k] = (above[v] - below[v]) / (2 * STEP);
        }
      }
    }

    /** Also overwrites {@code score} with the derivative by each coordinate. */
    double logDensity(int cell, double[] score) {
      double observed = cells.values()[cell];
      double mean = means[cell] + problem.offset(cell);
      double variance = variances[cells.varianceIndex(cell)];
      Likelihood own = parameters.refined(centre, cell);
      if (own instanceof ParametricLikelihood.Slopes exact) {
        double value = exact.logDensity(observed, mean, variance, slopes);
        Arrays.fill(score, 0);
        for (int v = 0; v < slopes.length; v++) {
          for (int k = 0; slopes[v] != 0 && k < score.length; k++) {
            score[k] += slopes[v] * jacobian[v][k];
          }
        }
        return value;
      }
      for (int k = 0; k < score.length; k++) {
        score[k] =
            (parameters.refined(up[k], cell).logDensity(observed, mean, variance)
                    - parameters.refined(down[k], cell).logDensity(observed, mean, variance))
                / (2 * STEP);
      }
      return own.logDensity(observed, mean, variance);
    }
  }
}
