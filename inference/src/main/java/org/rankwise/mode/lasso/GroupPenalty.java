package org.rankwise.mode.lasso;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.prior.Sparsity;

/**
 * The groups of a {@link GroupLasso}, and the shape of the penalty on their lengths.
 *
 * @param size the adjacent rows in each group, whose predictors must be orthogonal to each other;
 *     {@link GroupAxes} makes them so
 * @param bend the length from which the penalty flattens as SCAD does; infinite for the lasso
 */
public record GroupPenalty(int size, double bend) {
  /** Single rows under the lasso's penalty. */
  public static final GroupPenalty ROWS = new GroupPenalty(1, Double.POSITIVE_INFINITY);

  private static final int NEWTON_STEPS = 50;

  /** Returns groups whose penalty is proportional to the soft or SCAD rule's at this lambda. */
  public static GroupPenalty of(int size, Sparsity rule, double lambda) {
    return new GroupPenalty(
        size, rule == Sparsity.SCAD && lambda > 0 ? lambda : Double.POSITIVE_INFINITY);
  }

  /** Returns the length of each group of rows. */
  public double[] norms(DMatrixRMaj rows) {
    return Rows.norms(DMatrixRMaj.wrap(rows.numRows / size, size * rows.numCols, rows.data));
  }

  /** Returns the penalty on these rows, given each group's slope at zero. */
  public double penalty(double[] thresholds, DMatrixRMaj rows) {
    double[] norms = norms(rows);
    double sum = 0;
    for (int g = 0; g < norms.length; g++) {
      if (norms[g] > 0) {
        sum +=
            thresholds[g] * (isConvex() ? norms[g] : Sparsity.SCAD.penalty(norms[g], bend) / bend);
      }
    }
    return sum;
  }

  boolean isConvex() {
    return bend == Double.POSITIVE_INFINITY;
  }

  /** Returns the penalty's slope at a length, as a share of that at zero. */
  double slopeShare(double length) {
    return isConvex() ? 1 : Sparsity.SCAD.slope(length, bend) / bend;
  }

  /** Returns the groups that are not zero. */
  int[] nonZero(DMatrixRMaj rows) {
    double[] norms = norms(rows);
    return IntStream.range(0, norms.length).filter(g -> norms[g] > 0).toArray();
  }

  /** Returns the rows of these groups. */
  int[] rowsOf(int[] groups) {
    int[] rows = new int[groups.length * size];
    Arrays.setAll(rows, i -> groups[i / size] * size + i % size);
    return rows;
  }

  /**
   * Returns the length x at which a group's rows pull / (curvature + threshold / x) are optimal:
   * the root of sum squares / (curvature x + threshold)^2 = 1, or zero if there is none.
   *
   * @param squares the squared length of each row's pull
   */
  static double length(double[] squares, double[] curvatures, double threshold) {
    double total = 0;
    double steepest = 0;
    for (int i = 0; i < squares.length; i++) {
      total += squares[i];
      steepest = Math.max(steepest, curvatures[i]);
    }
    double x = Math.max(0, Math.sqrt(total) - threshold) / steepest;
    // The sum to the power -1/2 is concave and nearly linear, so Newton rises to the root.
    for (int step = 0; step < NEWTON_STEPS && x > 0 && threshold > 0; step++) {
      double sum = 0;
      double slope = 0;
      for (int i = 0; i < squares.length; i++) {
        double inverse = 1 / (curvatures[i] * x + threshold);
        sum += squares[i] * inverse * inverse;
        slope += squares[i] * inverse * inverse * inverse * curvatures[i];
      }
      double rise = sum * (Math.sqrt(sum) - 1) / slope;
      x += Math.max(rise, 0);
      if (rise <= 1e-8 * x) {
        break;
      }
    }
    return x;
  }
}
