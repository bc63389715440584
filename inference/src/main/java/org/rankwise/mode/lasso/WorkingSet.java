package org.rankwise.mode.lasso;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/**
 * Coordinate descent on the groups of rows of B that may be non-zero, for tr(B'GB) / 2 - tr(B'S) +
 * their penalty. Matrices are held by column, so that the update of G B is a vector operation.
 */
final class WorkingSet {
  /** Sweeps between two Anderson extrapolations. */
  private static final int MEMORY = 5;

  private final double[][] gram;
  private final double[] thresholds;
  private final GroupPenalty groups;
  private final List<DMatrixRMaj> history = new ArrayList<>();
  private DMatrixRMaj rows;
  private double[][] product;
  private int sweepsSinceExact;

  WorkingSet(double[][] gram, double[] thresholds, GroupPenalty groups, DMatrixRMaj start) {
    this.groups = groups;
    this.gram = gram;
    this.thresholds = thresholds;
    rows = start;
    product = product(start);
  }

  /** Returns B, which the next sweep overwrites. */
  DMatrixRMaj rows() {
    return rows;
  }

  /**
   * Minimises over each group in turn, under the penalty's tangent, and returns the largest change
   * in a group's share of X B.
   */
  double sweep(DMatrixRMaj cross) {
    int width = rows.numCols;
    int size = groups.size();
    double[] b = rows.data;
    double[] pull = new double[size * width];
    double[] squares = new double[size];
    double[] curvatures = new double[size];
    double largest = 0;
    for (int g = 0; g < thresholds.length; g++) {
      int from = g * size * width;
      for (int i = 0, j = g * size; i < size; i++, j++) {
        curvatures[i] = gram[j][j];
        squares[i] = 0;
        for (int k = 0; k < width; k++) {
          double value =
              cross.data[j * width + k] - product[k][j] + curvatures[i] * b[j * width + k];
          pull[i * width + k] = value;
          squares[i] += value * value;
        }
      }
      double threshold =
          groups.isConvex()
              ? thresholds[g]
              : thresholds[g]
                  * groups.slopeShare(Math.sqrt(Matrices.dot(b, from, b, from, pull.length)));
      double length =
          size == 1
              ? (Math.sqrt(squares[0]) - threshold) / curvatures[0]
              : GroupPenalty.length(squares, curvatures, threshold);
      double moved = 0;
      for (int i = 0; i < size; i++) {
        double kept =
            length > 0 && curvatures[i] > 0 ? length / (curvatures[i] * length + threshold) : 0;
        moved += curvatures[i] * move(g * size + i, kept, pull, i * width);
      }
      largest = Math.max(largest, moved);
    }
    return Math.sqrt(largest);
  }

  /** Sets row j to a multiple of a run of {@code pull}, and returns its squared change. */
  private double move(int j, double factor, double[] pull, int from) {
    int width = rows.numCols;
    double moved = 0;
    for (int k = 0; k < width; k++) {
      double change = factor * pull[from + k] - rows.data[j * width + k];
      if (change != 0) {
        rows.data[j * width + k] = factor * pull[from + k];
        add(change, gram[j], product[k]);
        moved += change * change;
      }
    }
    return moved;
  }

  /** Takes an {@link OrthantStep} of a plain lasso, once the sweeps have cost as much as one. */
  void leap(DMatrixRMaj cross) {
    if (rows.numCols == 1
        && groups.equals(GroupPenalty.ROWS)
        && ++sweepsSinceExact > 2 * MEMORY + gram.length / 3) {
      sweepsSinceExact = 0;
      history.clear();
      // It always descends, but by less than a comparison of objectives can always show.
      rows = OrthantStep.from(rows, gram, cross, thresholds);
      product = product(rows);
    }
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
    DMatrixRMaj other = Anderson.mixture(history);
    history.clear();
    double[][] timesGram = product(other);
    if (cost(other, timesGram) - gain.applyAsDouble(other)
        < cost(rows, product) - gain.applyAsDouble(rows)) {
      rows = other;
      product = timesGram;
    }
  }

  private double cost(DMatrixRMaj b, double[][] timesGram) {
    double cost = groups.penalty(thresholds, b);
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
