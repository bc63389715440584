package org.rankwise.compare;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;

/**
 * One row under one draw, with its factors u integrated out given all its cells but one.
 *
 * <p>Let P = I + sum of w v v' over the cells' loadings v and precisions w. Under Gaussian noise u
 * has precision P, and the integral has a closed form. Under any other it is taken along the line u
 * + t P^-1 v alone, which holds nearly all that the cell says about u. Any direction that does not
 * depend on u gives valid importance ratios, so P need only be roughly right.
 */
final class RowIntegral {
  private final CellDraws.Row row;
  private final int rank;
  private final double[] loadings;
  private final double[] factors;
  private final double[] means;
  private final double[] variances;
  private final double[] precisions;
  private final double[] lower;
  private final double[] pull;
  private final Likelihood[] likelihoods;
  private final boolean gaussian;

  /** The logs of the means of p and of p^weight, for the density p of the cell that is left out. */
  record Logs(double density, double factor) {}

  /** Takes a stand-in for minus the second derivative of each cell's log density. */
  RowIntegral(CellDraws.Row row, int draw, double[] curvatures) {
    this.row = row;
    loadings = row.loadings(draw).data;
    factors = row.factors(draw);
    rank = factors.length;
    means = new double[row.cells];
    variances = new double[row.cells];
    precisions = new double[row.cells];
    likelihoods = new Likelihood[row.cells];
    lower = Matrices.identity(rank).data;
    pull = new double[rank];
    boolean allGaussian = true;
    for (int cell = 0; cell < row.cells; cell++) {
      likelihoods[cell] = row.likelihood(draw, cell);
      boolean exact =
          likelihoods[cell] instanceof GaussianMixtureLikelihood mixture && mixture.isGaussian();
      allGaussian &= exact;
      means[cell] = row.mean(draw, cell);
      variances[cell] = row.variance(draw, cell);
      precisions[cell] = row.weight(cell) * (exact ? 1 / variances[cell] : curvatures[cell]);
      int from = row.column(cell) * rank;
      for (int a = 0; a < rank; a++) {
        double weighted = precisions[cell] * loadings[from + a];
        pull[a] += weighted * (row.observed(cell) - means[cell]);
        for (int b = 0; b <= a; b++) {
          lower[a * rank + b] += weighted * loadings[from + b];
        }
      }
    }
    gaussian = allGaussian;
    if (!Dense.factor(lower, rank)) {
      throw new ArithmeticException("A row's factors are too precise to be integrated out.");
    }
    Arrays.setAll(pull, a -> pull[a] - factors[a]);
    Triangular.solve(lower, rank, pull);
  }

  double precision(int cell) {
    return precisions[cell];
  }

  /** Returns v' P^-1 v, the variance that the row's factors give the cell's mean. */
  double meanVariance(int cell) {
    double[] whitened = whitened(cell);
    return Matrices.dot(whitened, whitened);
  }

  Logs without(int cell) {
    double[] whitened = whitened(cell);
    double spread = Matrices.dot(whitened, whitened);
    if (gaussian || spread == 0) {
      return closedForm(cell, spread, Matrices.dot(whitened, pull));
    }
    // In these units a step of 1 moves the cell's mean by about one posterior sd.
    double[] direction = whitened;
    Triangular.solveTransposed(lower, rank, direction);
    Arrays.setAll(direction, a -> direction[a] / Math.sqrt(spread));
    double[] slopes = new double[row.cells];
    Arrays.setAll(slopes, l -> Matrices.dot(loadings, row.column(l) * rank, direction, 0, rank));
    double along = Matrices.dot(factors, direction);
    double square = Matrices.dot(direction, direction);
    return LineQuadrature.means(
        t -> {
          double sum = -t * (along + t * square / 2);
          for (int l = 0; l < slopes.length; l++) {
            sum += l == cell ? 0 : row.weight(l) * logDensity(l, t * slopes[l]);
          }
          return sum;
        },
        t -> logDensity(cell, t * slopes[cell]),
        row.weight(cell));
  }

  /** Without the cell, its residual and its mean's variance both grow by 1 / (1 - leverage). */
  private Logs closedForm(int cell, double spread, double shift) {
    double weight = row.weight(cell);
    if (spread == 0) {
      return new Logs(logDensity(cell, 0), weight * logDensity(cell, 0));
    }
    double rest = Math.max(1 - spread * precisions[cell], Math.ulp(1.0));
    double residual = (row.observed(cell) - means[cell] - shift) / rest;
    DoubleUnaryOperator power =
        w ->
            -0.5
                * (w * Math.log(2 * Math.PI * variances[cell])
                    + Math.log(1 + w * spread / rest / variances[cell])
                    + residual * residual / (spread / rest + variances[cell] / w));
    double density = power.applyAsDouble(1);
    return new Logs(density, weight == 1 ? density : power.applyAsDouble(weight));
  }

  private double logDensity(int cell, double shift) {
    return likelihoods[cell].logDensity(row.observed(cell), means[cell] + shift, variances[cell]);
  }

  private double[] whitened(int cell) {
    int from = row.column(cell) * rank;
    double[] whitened = Arrays.copyOfRange(loadings, from, from + rank);
    Triangular.solve(lower, rank, whitened);
    return whitened;
  }
}
