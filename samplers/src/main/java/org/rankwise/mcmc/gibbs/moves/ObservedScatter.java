package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.LogProduct;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;

/**
 * The likelihood of a covariance matrix, from the observed cells of rows that are normal about
 * zero. The n rows of one pattern o, with the scatter matrix S, give -(n log det C_oo + tr C_oo^-1
 * S) / 2.
 */
final class ObservedScatter {
  /** Up to this many multiplications cost less than a logarithm. */
  private static final int FEW_ROWS = 8;

  private final List<HolePatterns.Pattern> patterns;
  private final double[][] scatters;
  private final double[] lower;
  private final double[] inverse;
  private final double[] product;

  /** Each column's number of observations, and their sum of squares. */
  final double[] counts;

  final double[] squares;

  ObservedScatter(HolePatterns holes, DMatrixRMaj residual) {
    patterns = holes.all();
    int columns = residual.numCols;
    counts = new double[columns];
    squares = new double[columns];
    lower = new double[columns * columns];
    inverse = new double[lower.length];
    product = new double[lower.length];
    scatters = new double[patterns.size()][];
    for (int n = 0; n < scatters.length; n++) {
      scatters[n] = scatter(patterns.get(n), residual);
    }
  }

  private double[] scatter(HolePatterns.Pattern pattern, DMatrixRMaj residual) {
    int[] observed = pattern.observed();
    int order = observed.length;
    double[] sums = new double[order * order];
    for (int a = 0; a < order; a++) {
      for (int row : pattern.rows()) {
        for (int b = 0; b < order; b++) {
          sums[a * order + b] +=
              residual.unsafe_get(row, observed[a]) * residual.unsafe_get(row, observed[b]);
        }
      }
      counts[observed[a]] += pattern.rows().length;
      squares[observed[a]] += sums[a * order + a];
    }
    return sums;
  }

  /** Returns the log likelihood, and adds twice its gradient to {@code slopes} if that is given. */
  double logLikelihood(DMatrixRMaj covariance, @Nullable DMatrixRMaj slopes) {
    double value = 0;
    LogProduct determinants = new LogProduct();
    for (int n = 0; n < scatters.length; n++) {
      int[] observed = patterns.get(n).observed();
      int rows = patterns.get(n).rows().length;
      if (!Triangular.factorPart(covariance, observed, lower)) {
        return Double.NEGATIVE_INFINITY;
      }
      double root = invert(observed.length);
      if (rows > FEW_ROWS) {
        value += rows * Math.log(root);
      } else {
        for (int row = 0; row < rows; row++) {
          determinants.times(root);
        }
      }
      value -= 0.5 * Matrices.dot(inverse, 0, scatters[n], 0, scatters[n].length);
      if (slopes != null) {
        addSlopes(observed, rows, scatters[n], slopes);
      }
    }
    return value + determinants.log();
  }

  /** Returns the inverse of each pattern's part of a covariance matrix. */
  double[][] precisions(DMatrixRMaj covariance) {
    double[][] precisions = new double[scatters.length][];
    for (int n = 0; n < scatters.length; n++) {
      HolePatterns.factor(covariance, patterns.get(n).observed(), lower);
      invert(patterns.get(n).observed().length);
      precisions[n] = Arrays.copyOf(inverse, scatters[n].length);
    }
    return precisions;
  }

  /** Forms (L L')^-1 from its last row up, and returns the root of its determinant. */
  private double invert(int order) {
    double root = 1;
    for (int j = order - 1; j >= 0; j--) {
      double pivot = lower[j * order + j];
      root *= pivot;
      for (int i = order - 1; i >= j; i--) {
        double sum = i == j ? pivot : 0;
        for (int k = j + 1; k < order; k++) {
          sum -= inverse[i * order + k] * lower[k * order + j];
        }
        inverse[i * order + j] = sum * pivot;
        inverse[j * order + i] = sum * pivot;
      }
    }
    return root;
  }

  /** Adds (C^-1 S - n I) C^-1. */
  private void addSlopes(int[] observed, int rows, double[] scatter, DMatrixRMaj slopes) {
    int order = observed.length;
    for (int a = 0; a < order; a++) {
      for (int b = 0; b < order; b++) {
        product[b] = Matrices.dot(inverse, a * order, scatter, b * order, order);
      }
      product[a] -= rows;
      for (int b = 0; b < order; b++) {
        slopes.data[observed[a] * slopes.numCols + observed[b]] +=
            Matrices.dot(product, 0, inverse, b * order, order);
      }
    }
  }
}
