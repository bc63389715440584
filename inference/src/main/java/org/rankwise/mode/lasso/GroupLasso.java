package org.rankwise.mode.lasso;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;

/**
 * The weighted group lasso: minimises |Z - X C|^2 / 2 + sum of t_j |C_j| over the rows C_j, with or
 * without a limit on the rank. One column gives the lasso, and a {@link GroupPenalty} gives larger
 * groups and SCAD. A group whose threshold is infinite, or whose predictors are zero, stays zero.
 *
 * <p>Descent runs on a working set of groups, which grows until no other wants to enter.
 *
 * @param gram X'X
 * @param cross X'Z
 * @param thresholds t, for each group
 */
public record GroupLasso(Gram gram, DMatrixRMaj cross, double[] thresholds, GroupPenalty groups) {
  /** The working set at most doubles in a round, or grows by this many rows. */
  private static final int LEAST_GROWTH = 20;

  /** While rows still enter, a round ends once its steps fall to this share of their pull. */
  private static final double ROUGH_ROUND = 0.1;

  /** Makes each row a group, under the lasso's penalty. */
  public GroupLasso(Gram gram, DMatrixRMaj cross, double[] thresholds) {
    this(gram, cross, thresholds, GroupPenalty.ROWS);
  }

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
    double[] reach = reach();
    double size = Arrays.stream(steps(cross, reach, g -> 0)).max().orElse(0);
    int[] members =
        groups.rowsOf(Arrays.stream(groups.nonZero(start)).filter(g -> reach[g] > 0).toArray());
    DMatrixRMaj rows = Matrices.rows(start, members);
    DMatrixRMaj right = axes;
    double goal = accuracy.tolerance() * size;
    double step = members.length == 0 ? 0 : Double.POSITIVE_INFINITY;
    int sweeps = 0;
    while (true) {
      accuracy.checkCancelled();
      DMatrixRMaj slopes = Matrices.scaled(gram.times(members, rows), -1);
      if (turns) {
        right = turned(members, rows, right, slopes, reach);
        Dense.addTimes(1, cross, right, slopes);
      } else {
        CommonOps_DDRM.addEquals(slopes, cross);
      }
      DMatrixRMaj whole = Rows.scatter(rows, members, cross.numRows);
      int[] active = groups.nonZero(whole);
      double[] excess = steps(slopes, reach, g -> thresholds[g]);
      Arrays.stream(active).forEach(g -> excess[g] = 0);
      double pull = Arrays.stream(excess).max().orElse(0);
      double worst = Math.max(step, pull);
      if (worst <= goal || sweeps >= accuracy.maxIterations()) {
        return new Solution(whole, right, sweeps, size > 0 ? worst / size : 0, worst <= goal);
      }
      int[] chosen = enlarged(active, excess);
      members = groups.rowsOf(chosen);
      WorkingSet set =
          new WorkingSet(
              gram.block(members),
              Arrays.stream(chosen).mapToDouble(g -> thresholds[g]).toArray(),
              groups,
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
        } else {
          set.leap(own);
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
      int[] members,
      DMatrixRMaj rows,
      DMatrixRMaj right,
      DMatrixRMaj minusProduct,
      double[] reach) {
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
                  .filter(j -> reach[j / groups.size()] > 0 && norms[j] > 0)
                  .boxed()
                  .sorted(Comparator.comparingDouble(j -> thresholds[j / groups.size()] / norms[j]))
                  .limit(right.numCols - Rows.rank(Dense.svd(target).values()))
                  .mapToInt(Integer::intValue)
                  .toArray();
          return Matrices.transpose(Matrices.rows(slopes, keenest));
        });
  }

  /** Returns the step from zero, in the units of a sweep's, that each group would take. */
  private double[] steps(DMatrixRMaj slopes, double[] reach, IntToDoubleFunction threshold) {
    double[] steps = groups.norms(slopes);
    Arrays.setAll(
        steps, g -> reach[g] > 0 ? (steps[g] - threshold.applyAsDouble(g)) / reach[g] : 0);
    return steps;
  }

  private int[] enlarged(int[] active, double[] excess) {
    IntStream entering =
        IntStream.range(0, excess.length)
            .filter(j -> excess[j] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -excess[j]))
            .limit(Math.max((LEAST_GROWTH - 1) / groups.size() + 1, active.length))
            .mapToInt(Integer::intValue);
    return IntStream.concat(Arrays.stream(active), entering).sorted().toArray();
  }

  /** Returns the length of each group's longest predictor, or zero if the group is shut out. */
  private double[] reach() {
    double[] squares = gram.diagonal();
    double[] reach = new double[thresholds.length];
    for (int j = 0; j < squares.length; j++) {
      int g = j / groups.size();
      reach[g] =
          thresholds[g] < Double.POSITIVE_INFINITY ? Math.max(reach[g], Math.sqrt(squares[j])) : 0;
    }
    return reach;
  }

  private static double nuclearNorm(DMatrixRMaj matrix) {
    return Arrays.stream(Dense.svd(matrix).values()).sum();
  }
}
