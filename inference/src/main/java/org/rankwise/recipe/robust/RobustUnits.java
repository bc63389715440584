package org.rankwise.recipe.robust;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.Regression;

/**
 * The units (y - centre) diag(scale)^-1 root^-T in which robust regression measures a row. Outliers
 * corrupt means and sds, so they come from medians and from the rows that a pilot fit trusts.
 *
 * @param root the Cholesky factor of the scaled noise's covariance, if rows are whitened
 */
record RobustUnits(double[] centre, double[] scale, @Nullable DMatrixRMaj root) {
  /** So many median deviations are four sds of a normal. */
  private static final double FAR = 6;

  /** The least noise sd, as a share of a response's spread, so that an exact fit has one. */
  private static final double LEAST_NOISE = 1e-4;

  /** Centres the responses if there is an intercept, and gives them one spread if asked. */
  static RobustUnits of(Regression data, boolean scaled) {
    DMatrixRMaj y = data.masked(data.y());
    double[] centre = new double[y.numCols];
    Arrays.setAll(
        centre, j -> data.hasIntercept() ? median(Arrays.stream(Matrices.column(y, j))) : 0);
    double[] scale = new double[y.numCols];
    Arrays.setAll(scale, j -> scaled ? spread(Matrices.column(y, j), centre[j]) : 1);
    return new RobustUnits(centre, scale, null);
  }

  /**
   * Returns the units in which each response's noise has sd 1, given a pilot's residuals in these.
   */
  RobustUnits perNoise(DMatrixRMaj unexplained) {
    double[] sds = new double[scale.length];
    Arrays.setAll(
        sds, j -> scale[j] * Math.max(LEAST_NOISE, spread(Matrices.column(unexplained, j), 0)));
    return new RobustUnits(centre, sds, null);
  }

  /** Returns the units in which the noise is white, given residuals of good rows in these. */
  RobustUnits whitening(DMatrixRMaj residuals, int freedom) {
    DMatrixRMaj covariance = Matrices.scaled(Dense.gram(coloured(residuals)), 1.0 / freedom);
    Matrices.addToDiagonal(covariance, LEAST_NOISE * LEAST_NOISE);
    return new RobustUnits(centre, scale, Dense.cholesky(covariance));
  }

  /** Returns the responses in these units, with NaN in the holes. */
  DMatrixRMaj convert(Regression data) {
    DMatrixRMaj y = data.masked(data.y());
    Arrays.setAll(y.data, at -> (y.data[at] - centre[at % y.numCols]) / scale[at % y.numCols]);
    return root == null ? y : Matrices.transpose(Dense.solveLower(root, Matrices.transpose(y)));
  }

  /** Converts differences, a column for each response, back to the data's units. */
  DMatrixRMaj restore(DMatrixRMaj differences) {
    return Matrices.scaleColumns(coloured(differences), scale);
  }

  private DMatrixRMaj coloured(DMatrixRMaj differences) {
    return root == null ? differences : Dense.outer(differences, root);
  }

  /** Returns the root mean square of the deviations that are not far beyond the median one. */
  private static double spread(double[] values, double middle) {
    double[] gaps =
        Arrays.stream(values)
            .map(value -> Math.abs(value - middle))
            .filter(gap -> gap > 0)
            .toArray();
    double far = FAR * median(Arrays.stream(gaps));
    return Math.sqrt(
        Arrays.stream(gaps).filter(gap -> gap <= far).map(gap -> gap * gap).average().orElse(1));
  }

  private static double median(DoubleStream values) {
    double[] seen = values.filter(Double::isFinite).toArray();
    return seen.length == 0 ? 0 : StatUtils.percentile(seen, 50);
  }
}
