package org.rankwise.penalised;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.linalg.Matrices;

/**
 * Coordinate descent on the rows of B that may be non-zero, for tr(B'GB) / 2 - tr(B'S) + sum of t_j
 * |B_j|. Matrices are held by column, so that the update of G B is a vector operation.
 */
final class WorkingSet {
  /** Sweeps between two Anderson extrapolations. */
  private static final int MEMORY = 5;

  private final double[][] gram;
  private final double[] thresholds;
  private final List<DMatrixRMaj> history = new ArrayList<>();
  private DMatrixRMaj rows;
  private double[][] product;

  WorkingSet(double[][] gram, double[] thresholds, DMatrixRMaj start) {
    this.gram = gram;
    this.thresholds = thresholds;
    rows = start;
    product = product(start);
  }

  /** Returns B, which the next sweep overwrites. */
  DMatrixRMaj rows() {
    return rows;
  }

  /** Minimises over each row in turn, and returns the largest |x_j| |change in B_j|. */
  double sweep(DMatrixRMaj cross) {
    int width = rows.numCols;
    double[] b = rows.data;
    double[] pull = new double[width];
    double largest = 0;
    for (int j = 0; j < gram.length; j++) {
      double curvature = gram[j][j];
      double squares = 0;
      for (int k = 0; k < width; k++) {
        pull[k] = cross.data[j * width + k] - product[k][j] + curvature * b[j * width + k];
        squares += pull[k] * pull[k];
      }
      double norm = Math.sqrt(squares);
      double kept = norm > thresholds[j] ? (1 - thresholds[j] / norm) / curvature : 0;
      double moved = 0;
      for (int k = 0; k < width; k++) {
        double change = kept * pull[k] - b[j * width + k];
        if (change != 0) {
          b[j * width + k] = kept * pull[k];
          add(change, gram[j], product[k]);
          moved += change * change;
        }
      }
      largest = Math.max(largest, moved * curvature);
    }
    return Math.sqrt(largest);
  }

  /**
   * Every few calls, jumps to the mixture of the last iterates whose steps cancel best, if that
   * lowers the objective (Bertrand and Massias, 2021).
   *
   * @param gain the linear part of the objective, with its sign changed
   */
  void accelerate(ToDoubleFunction<DMatrixRMaj> gain) {
    history.add(rows.copy());
    if (history.size() <= MEMORY) {
      return;
    }
    DMatrixRMaj mixture = Anderson.mixture(history);
    history.clear();
    double[][] mixed = product(mixture);
    if (cost(mixture, mixed) - gain.applyAsDouble(mixture)
        < cost(rows, product) - gain.applyAsDouble(rows)) {
      rows = mixture;
      product = mixed;
    }
  }

  private double cost(DMatrixRMaj b, double[][] timesGram) {
    double cost = Matrices.dot(thresholds, Rows.norms(b));
    for (int k = 0; k < b.numCols; k++) {
      cost += Matrices.dot(Matrices.column(b, k), timesGram[k]) / 2;
    }
    return cost;
  }

  private double[][] product(DMatrixRMaj b) {
    double[][] sum = new double[b.numCols][gram.length];
    for (int j = 0; j < gram.length; j++) {
      for (int k = 0; k < b.numCols; k++) {
        if (b.unsafe_get(j, k) != 0) {
          add(b.unsafe_get(j, k), gram[j], sum[k]);
        }
      }
    }
    return sum;
  }

  private static void add(double factor, double[] source, double[] target) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }
}
