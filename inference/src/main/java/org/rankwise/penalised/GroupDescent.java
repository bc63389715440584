package org.rankwise.penalised;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.prior.Sparsity;

/**
 * Minimises |Y - Z B A'|^2 + n sum of pen(|B_j|) with A'A = I, where B_j are groups of adjacent
 * rows and the first is free. {@link GroupLasso} is the case of single rows and the soft penalty;
 * larger groups have no closed-form step, since their columns are not orthonormal.
 */
public final class GroupDescent {
  /** The share of the data's size that is added to the residual's, so that exact fits converge. */
  private static final double EXACT_FIT = 1e-4;

  /** Sweeps over the groups in use between two sweeps over all, and two extrapolations. */
  private static final int ROUND = 6;

  private final int size;
  private final Regression data;
  private final DMatrixRMaj observed;
  private final int[] members;
  private final List<ColumnGroup> groups;
  private final Sparsity rule;

  /** Takes the groups that may be used, starting with the free one. */
  public GroupDescent(Regression data, int size, int[] members, Sparsity rule) {
    this.data = data;
    this.size = size;
    this.members = members.clone();
    this.rule = rule;
    observed = Matrices.transpose(data.masked(data.y()));
    groups =
        Arrays.stream(members)
            .mapToObj(j -> ColumnGroup.of(Matrices.columns(data.x(), j * size, size)))
            .toList();
  }

  /** Returns the length of each group of rows. */
  public static double[] norms(DMatrixRMaj rows, int size) {
    return Rows.norms(DMatrixRMaj.wrap(rows.numRows / size, size * rows.numCols, rows.data));
  }

  /** Returns the least lambda that keeps every penalised group at zero. */
  public double largest() {
    DMatrixRMaj y = data.y();
    double[][] residual = Matrices.transpose(y).get2DData();
    groups.get(0).minimise(new DMatrixRMaj(size, y.numCols), residual, 0);
    DMatrixRMaj rest = new DMatrixRMaj(residual);
    return groups.stream()
        .skip(1)
        .mapToDouble(group -> 2 * length(Dense.outer(group.columns(), rest)) / y.numRows)
        .max()
        .orElse(0);
  }

  /** Descends from B and A, whose columns give the limit on the rank. */
  public Solution solve(Solution start, double lambda, Accuracy accuracy) {
    return start.right().numCols == 0 ? start : new Run(start, lambda).descend(accuracy);
  }

  private static double length(DMatrixRMaj matrix) {
    return Math.sqrt(Matrices.dot(matrix, matrix));
  }

  /** The state of one descent. Matrices with n columns hold the transposes of the formulas'. */
  private final class Run {
    private DMatrixRMaj y;
    private final double lambda;
    private final List<DMatrixRMaj> b = new ArrayList<>();
    private DMatrixRMaj right;
    private DMatrixRMaj scores;

    Run(Solution start, double lambda) {
      y = observed;
      this.lambda = lambda;
      right = start.right();
      for (int g = 0; g < members.length; g++) {
        b.add(
            Dense.inner(
                groups.get(g).axes(),
                Matrices.rows(start.left(), members[g] * size, (members[g] + 1) * size)));
      }
      scores = scores(inUse(), b);
      fill();
    }

    Solution descend(Accuracy accuracy) {
      int[] all = IntStream.range(0, members.length).toArray();
      for (int sweeps = 1; ; sweeps += ROUND + 1) {
        accuracy.checkCancelled();
        double moved = sweep(all);
        double scale = length(residual(right, scores)) + EXACT_FIT * length(y);
        double step = moved == 0 ? 0 : moved / scale;
        if (step <= accuracy.tolerance() || sweeps >= accuracy.maxIterations()) {
          DMatrixRMaj left = new DMatrixRMaj(data.predictors(), right.numCols);
          for (int g : inUse()) {
            CommonOps_DDRM.insert(
                Dense.times(groups.get(g).axes(), b.get(g)), left, members[g] * size, 0);
          }
          return new Solution(left, right, sweeps, step, step <= accuracy.tolerance());
        }
        polish(inUse());
      }
    }

    /**
     * Steps in each group under the penalty's tangent, turns A, and returns how far the fit moved.
     */
    private double sweep(int[] chosen) {
      DMatrixRMaj target = Dense.inner(right, y);
      double[][] residual = CommonOps_DDRM.subtract(target, scores, null).get2DData();
      double moved = 0;
      for (int g : chosen) {
        double slope = g == 0 ? 0 : rule.slope(length(b.get(g)), lambda);
        moved += groups.get(g).minimise(b.get(g), residual, y.numCols * slope / 2);
      }
      scores = CommonOps_DDRM.subtract(target, new DMatrixRMaj(residual), null);
      DMatrixRMaj before = right;
      // Where B leaves columns of A free, they point to what is left of Y.
      right = Procrustes.of(Dense.outer(y, scores), y::copy);
      fill();
      DMatrixRMaj turn = Dense.times(CommonOps_DDRM.subtract(right, before, null), scores);
      return Math.sqrt(moved + Matrices.dot(turn, turn));
    }

    /** Sweeps some groups a few times, and jumps to the extrapolation if that is better. */
    private void polish(int[] chosen) {
      List<DMatrixRMaj> history = new ArrayList<>();
      for (int round = 0; round < ROUND; round++) {
        sweep(chosen);
        history.add(
            new DMatrixRMaj(
                Arrays.stream(chosen)
                    .mapToObj(g -> b.get(g).data)
                    .flatMapToDouble(Arrays::stream)
                    .toArray()));
      }
      double[] mixture = Anderson.mixture(history).data;
      List<DMatrixRMaj> mixed = new ArrayList<>(b);
      int from = 0;
      for (int g : chosen) {
        DMatrixRMaj own = b.get(g).createLike();
        System.arraycopy(mixture, from, own.data, 0, own.data.length);
        from += own.data.length;
        mixed.set(g, own);
      }
      DMatrixRMaj mixedScores = scores(chosen, mixed);
      DMatrixRMaj mixedRight = Procrustes.of(Dense.outer(y, mixedScores), y::copy);
      if (cost(chosen, mixed, mixedScores, mixedRight) < cost(chosen, b, scores, right)) {
        Collections.copy(b, mixed);
        scores = mixedScores;
        right = mixedRight;
        fill();
      }
    }

    private double cost(
        int[] chosen, List<DMatrixRMaj> rows, DMatrixRMaj ownScores, DMatrixRMaj axes) {
      DMatrixRMaj residual = residual(axes, ownScores);
      return Matrices.dot(residual, residual)
          + y.numCols
              * Arrays.stream(chosen)
                  .filter(g -> g > 0)
                  .mapToDouble(g -> rule.penalty(length(rows.get(g)), lambda))
                  .sum();
    }

    /** Gives each hole its fitted value: the E step of EM. */
    private void fill() {
      if (!data.isComplete()) {
        y = residual(right, scores);
        Dense.addTimes(1, right, scores, y);
      }
    }

    /** Returns Y less the fit and the best intercept, with zero in the holes. */
    private DMatrixRMaj residual(DMatrixRMaj axes, DMatrixRMaj ownScores) {
      DMatrixRMaj residual = observed.copy();
      Dense.addTimes(-1, axes, ownScores, residual);
      return data.isComplete()
          ? residual
          : Matrices.transpose(data.withResponses(Matrices.transpose(residual)).y());
    }

    private DMatrixRMaj scores(int[] chosen, List<DMatrixRMaj> rows) {
      DMatrixRMaj sum = new DMatrixRMaj(right.numCols, y.numCols);
      for (int g : chosen) {
        Dense.addTimes(1, Matrices.transpose(rows.get(g)), groups.get(g).columns(), sum);
      }
      return sum;
    }

    private int[] inUse() {
      return IntStream.range(0, members.length).filter(g -> length(b.get(g)) > 0).toArray();
    }
  }
}
