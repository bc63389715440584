package org.rankwise.penalised;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;

/**
 * The weighted group lasso: minimises |Z - X C|^2 / 2 + sum of t_j |C_j| over the rows C_j, with or
 * without a limit on the rank. One column gives the lasso. A row whose threshold is infinite, or
 * whose predictor is zero, stays zero.
 *
 * <p>Descent runs on a working set of rows, which grows until no other row wants to enter.
 *
 * @param gram X'X
 * @param cross X'Z
 * @param thresholds t
 */
public record GroupLasso(Gram gram, DMatrixRMaj cross, double[] thresholds) {
  /** The working set at most doubles in a round, or grows by this many rows. */
  private static final int LEAST_GROWTH = 20;

  /** While rows still enter, a round ends once its steps fall to this share of their pull. */
  private static final double ROUGH_ROUND = 0.1;

  /** Solves from zero. The solution's left side is C, and its right side the identity. */
  public Solution solve(Accuracy accuracy) {
    return solve(cross.createLike(), accuracy);
  }

  /** Solves from a warm start, which is left alone. */
  public Solution solve(DMatrixRMaj start, Accuracy accuracy) {
    return descend(start, Matrices.identity(cross.numCols), false, accuracy);
  }

  /**
   * Finds a stationary point among C = B A' with A'A = I, by turns of a sweep over B and a
   * Procrustes step for A. The start gives B and A, and so the limit on the rank.
   */
  public Solution solveLowRank(Solution start, Accuracy accuracy) {
    return descend(start.left(), start.right(), true, accuracy);
  }

  private Solution descend(DMatrixRMaj start, DMatrixRMaj axes, boolean turns, Accuracy accuracy) {
    double size = size();
    int[] members = Arrays.stream(Rows.nonZero(start)).filter(this::isFree).toArray();
    DMatrixRMaj rows = Matrices.rows(start, members);
    DMatrixRMaj right = axes;
    double goal = accuracy.tolerance() * size;
    double step = members.length == 0 ? 0 : Double.POSITIVE_INFINITY;
    int sweeps = 0;
    while (true) {
      accuracy.checkCancelled();
      DMatrixRMaj slopes = Matrices.scaled(gram.times(members, rows), -1);
      if (turns) {
        right = turned(members, rows, right, slopes);
        Dense.addTimes(1, cross, right, slopes);
      } else {
        CommonOps_DDRM.addEquals(slopes, cross);
      }
      double[] excess = excess(slopes, members, rows);
      double pull = Arrays.stream(excess).max().orElse(0);
      double worst = Math.max(step, pull);
      if (worst <= goal || sweeps >= accuracy.maxIterations()) {
        DMatrixRMaj left = Rows.scatter(rows, members, cross.numRows);
        return new Solution(left, right, sweeps, size > 0 ? worst / size : 0, worst <= goal);
      }
      DMatrixRMaj whole = Rows.scatter(rows, members, cross.numRows);
      members = enlarged(Rows.nonZero(whole), excess);
      WorkingSet set =
          new WorkingSet(
              gram.block(members),
              Arrays.stream(members).mapToDouble(j -> thresholds[j]).toArray(),
              Matrices.rows(whole, members));
      DMatrixRMaj own = Matrices.rows(cross, members);
      DMatrixRMaj target = turns ? Dense.times(own, right) : own;
      while (true) {
        step = set.sweep(target);
        if (++sweeps >= accuracy.maxIterations() || step <= Math.max(goal, ROUGH_ROUND * pull)) {
          break;
        }
        set.accelerate(b -> turns ? nuclearNorm(Dense.inner(own, b)) : Matrices.dot(own, b));
        if (turns) {
          right = Procrustes.of(Dense.inner(own, set.rows()));
          target = Dense.times(own, right);
        }
      }
      rows = set.rows();
    }
  }

  /**
   * Returns the best A for B. Where B leaves columns of A free, they point to where the other rows
   * pull hardest against their thresholds; otherwise B = 0 would be a dead end.
   */
  private DMatrixRMaj turned(
      int[] members, DMatrixRMaj rows, DMatrixRMaj right, DMatrixRMaj minusProduct) {
    DMatrixRMaj target = Dense.inner(Matrices.rows(cross, members), rows);
    return Procrustes.of(
        target,
        () -> {
          DMatrixRMaj slopes = cross.copy();
          Dense.addOuter(1, minusProduct, right, slopes);
          double[] norms = Rows.norms(slopes);
          Arrays.stream(members).forEach(j -> norms[j] = 0);
          int[] keenest =
              IntStream.range(0, norms.length)
                  .filter(j -> isFree(j) && norms[j] > 0)
                  .boxed()
                  .sorted(Comparator.comparingDouble(j -> thresholds[j] / norms[j]))
                  .limit(right.numCols - Rows.rank(Dense.svd(target).values()))
                  .mapToInt(Integer::intValue)
                  .toArray();
          return Matrices.transpose(Matrices.rows(slopes, keenest));
        });
  }

  /** Returns the step, in the units of a sweep's, that each zero row would take. */
  private double[] excess(DMatrixRMaj slopes, int[] members, DMatrixRMaj rows) {
    double[] excess = Rows.norms(slopes);
    double[] squares = gram.diagonal();
    Arrays.setAll(excess, j -> isFree(j) ? (excess[j] - thresholds[j]) / Math.sqrt(squares[j]) : 0);
    Arrays.stream(Rows.nonZero(rows)).forEach(i -> excess[members[i]] = 0);
    return excess;
  }

  private static int[] enlarged(int[] active, double[] excess) {
    IntStream entering =
        IntStream.range(0, excess.length)
            .filter(j -> excess[j] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -excess[j]))
            .limit(Math.max(LEAST_GROWTH, active.length))
            .mapToInt(Integer::intValue);
    return IntStream.concat(Arrays.stream(active), entering).sorted().toArray();
  }

  /** Returns the largest step that a row would take from zero without a penalty. */
  private double size() {
    double[] norms = Rows.norms(cross);
    return IntStream.range(0, norms.length)
        .filter(this::isFree)
        .mapToDouble(j -> norms[j] / Math.sqrt(gram.diagonal()[j]))
        .max()
        .orElse(0);
  }

  private boolean isFree(int row) {
    return thresholds[row] < Double.POSITIVE_INFINITY && gram.diagonal()[row] > 0;
  }

  private static double nuclearNorm(DMatrixRMaj matrix) {
    return Arrays.stream(Dense.svd(matrix).values()).sum();
  }
}
