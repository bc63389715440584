package org.rankwise.similarity;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.numerics.definite.Symmetric;

/**
 * The columns v that can border a semi-definite S = U diag(s) U' beside a corner c: those in its
 * range with v' S^+ v at most c. The nearest to v0 is U diag(s / (s + mu)) U' v0.
 */
final class Ellipsoid {
  private static final int MOST_NEWTON_STEPS = 200;

  private final double[] values;
  private final DMatrixRMaj factor;

  Ellipsoid(DMatrixRMaj semiDefinite) {
    Eigen eigen = Dense.eigen(semiDefinite);
    values = Arrays.copyOf(eigen.values(), Symmetric.rank(eigen.values(), semiDefinite.numRows));
    factor = Symmetric.factor(eigen.vectors(), values);
  }

  /** Returns the positive eigenvalues s. */
  double[] values() {
    return values;
  }

  /** Returns L = U diag(sqrt(s)). */
  DMatrixRMaj factor() {
    return factor;
  }

  /** Projects each column, for its own corner. */
  DMatrixRMaj project(DMatrixRMaj columns, double[] corners) {
    DMatrixRMaj coordinates = Dense.inner(factor, columns);
    for (int j = 0; j < corners.length; j++) {
      double[] own = Matrices.column(coordinates, j);
      solve(values, own, corners[j]);
      Matrices.setColumn(coordinates, j, own);
    }
    return Dense.times(factor, coordinates);
  }

  /**
   * Replaces b by y = b / (s + mu), for the least mu from 0 up with |y|^2 at most c, and returns
   * mu. Newton's method on 1 / |y|, which is concave, climbs to the root without passing it.
   */
  static double solve(double[] s, double[] b, double corner) {
    if (corner == 0) {
      Arrays.fill(b, 0);
      return Double.POSITIVE_INFINITY;
    }
    double mu = 0;
    double square = 0;
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
      square = 0;
      double slope = 0;
      for (int i = 0; i < s.length; i++) {
        double y = b[i] / (s[i] + mu);
        square += y * y;
        slope += y * y / (s[i] + mu);
      }
      double next = mu + (Math.sqrt(square / corner) - 1) * square / slope;
      if (!(next > mu * (1 + 1e-15))) {
        break;
      }
      mu = next;
    }
    double inside = square > corner ? Math.sqrt(corner / square) : 1;
    for (int i = 0; i < s.length; i++) {
      b[i] *= inside / (s[i] + mu);
    }
    return mu;
  }
}
