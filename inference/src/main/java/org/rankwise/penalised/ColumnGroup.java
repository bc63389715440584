package org.rankwise.penalised;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Eigen;
import org.rankwise.linalg.Matrices;

/**
 * Some columns Z of a design in their principal axes, where Z'Z is diagonal and the length of their
 * coefficients is unchanged. Null directions are left out.
 *
 * @param columns Z in those axes, a row for each
 * @param squares the diagonal of Z'Z
 */
record ColumnGroup(DMatrixRMaj columns, double[] squares, DMatrixRMaj axes) {
  /** Eigenvalues below this share of the largest are rounding error. */
  private static final double ROUNDING = 1e-12;

  private static final int NEWTON_STEPS = 50;

  static ColumnGroup of(DMatrixRMaj z) {
    Eigen eigen = Dense.eigen(Dense.gram(z));
    double[] squares =
        Arrays.stream(eigen.values()).filter(e -> e > ROUNDING * eigen.values()[0]).toArray();
    DMatrixRMaj axes = Matrices.columns(eigen.vectors(), 0, squares.length);
    return new ColumnGroup(Matrices.transpose(Dense.times(z, axes)), squares, axes);
  }

  /**
   * Replaces b by the minimiser of |residual|^2 / 2 + threshold |b|, keeps the residual current,
   * and returns the squared change in Z b.
   *
   * @param residual a row for each column of b
   */
  double minimise(DMatrixRMaj b, double[][] residual, double threshold) {
    int rank = residual.length;
    int rows = columns.numCols;
    double[] pull = new double[squares.length * rank];
    double[] sizes = new double[squares.length];
    for (int at = 0; at < pull.length; at++) {
      int k = at / rank;
      pull[at] =
          Matrices.dot(columns.data, k * rows, residual[at % rank], 0, rows)
              + squares[k] * b.data[at];
      sizes[k] += pull[at] * pull[at];
    }
    double ridge = ridge(sizes, threshold);
    double moved = 0;
    for (int at = 0; at < pull.length; at++) {
      int k = at / rank;
      double next = pull[at] / (squares[k] + ridge);
      double change = next - b.data[at];
      b.data[at] = next;
      if (change != 0) {
        double[] target = residual[at % rank];
        for (int i = 0; i < rows; i++) {
          target[i] -= change * columns.data[k * rows + i];
        }
        moved += squares[k] * change * change;
      }
    }
    return moved;
  }

  /**
   * Returns threshold / |b|, where |b| is the root x of sum sizes / (squares x + threshold)^2 = 1.
   */
  private double ridge(double[] sizes, double threshold) {
    double total = 0;
    for (double size : sizes) {
      total += size;
    }
    if (threshold == 0 || Math.sqrt(total) <= threshold) {
      return threshold == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    // The sum to the power -1/2 is concave and nearly linear, so Newton rises to the root.
    double x = (Math.sqrt(total) - threshold) / squares[0];
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double sum = 0;
      double slope = 0;
      for (int k = 0; k < sizes.length; k++) {
        double inverse = 1 / (squares[k] * x + threshold);
        sum += sizes[k] * inverse * inverse;
        slope += sizes[k] * inverse * inverse * inverse * squares[k];
      }
      double rise = sum * (Math.sqrt(sum) - 1) / slope;
      x += Math.max(rise, 0);
      if (rise <= 1e-8 * x) {
        break;
      }
    }
    return threshold / x;
  }
}
