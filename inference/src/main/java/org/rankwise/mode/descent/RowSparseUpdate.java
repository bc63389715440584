package org.rankwise.mode.descent;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.fit.Progress;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Gram;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.prior.RowSparsePrior;

/**
 * A proximal gradient step that shrinks whole rows. Under a limit on the rank the proximal problem
 * is not convex, so it is descended from the last iterate, and the objective cannot rise.
 */
record RowSparseUpdate(Placement placement, RowSparsePrior prior) implements Update {
  private static final Accuracy PROXIMAL = new Accuracy(1e-12, 10, Progress.none());

  /** Returns a matrix's best approximation of at most this rank as B A', with A'A = I. */
  static Solution onAxes(DMatrixRMaj matrix, int rank) {
    DMatrixRMaj right = Dense.svd(matrix).right();
    DMatrixRMaj axes = Matrices.columns(right, 0, Math.min(rank, right.numCols));
    return Solution.exact(Dense.times(matrix, axes), axes);
  }

  @Override
  public Iterate start(Factors matrix) {
    Solution start = onAxes(matrix.matrix(), prior.rank());
    return new Iterate(new Factors(start.left(), start.right()), start.right(), penalty(start), 0);
  }

  @Override
  public Iterate step(Factors from, Iterate last, StepRule rule) {
    if (prior.rank() == 0) {
      return last;
    }
    double step = rule.step(placement);
    DMatrixRMaj target = placement.target(from, step).formed();
    GroupLasso lasso = new GroupLasso(Gram.identity(target.numRows), target, thresholds(step));
    Solution next =
        prior.rank() >= Math.min(target.numRows, target.numCols)
            ? lasso.solve(PROXIMAL)
            : lasso.solveLowRank(
                Solution.exact(last.matrix().features(null), last.guess()), PROXIMAL);
    Factors matrix = new Factors(next.left(), next.right());
    return new Iterate(
        matrix, next.right(), penalty(next), rule.violation(placement, matrix, from));
  }

  private double penalty(Solution at) {
    return Penalties.value(thresholds(1), at.left());
  }

  private double[] thresholds(double step) {
    return Penalties.thresholds(
        step * prior.rate() / prior.scale().value(), Penalties.equalWeights(placement.rows()));
  }
}
