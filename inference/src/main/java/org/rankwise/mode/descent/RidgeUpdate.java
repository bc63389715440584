package org.rankwise.mode.descent;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Operator;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.random.Rng;
import org.rankwise.prior.FactorPrior;

/** M = A B' under normal factors of known variance: a ridge regression for A, then one for B. */
final class RidgeUpdate implements Update {
  private final Placement placement;
  private final double leftVariance;
  private final double rightVariance;
  private final int rank;
  private final Rng rng;

  RidgeUpdate(Placement placement, FactorPrior prior, int predictors, Rng rng) {
    this.placement = placement;
    this.rng = rng;
    leftVariance = prior.leftVariance(predictors);
    rightVariance = Math.pow(prior.scale().value() * prior.columnScale().value(), 2);
    rank = prior.rank().orElse(Math.min(placement.rows(), placement.columns()));
  }

  @Override
  public Iterate start(Factors matrix) {
    // A column that is zero on both sides never moves, so B's idle columns start from the prior.
    DMatrixRMaj left = new DMatrixRMaj(placement.rows(), rank);
    DMatrixRMaj right =
        Matrices.scaled(rng.normals(placement.columns(), rank), Math.sqrt(rightVariance));
    Svd svd = Combinations.svd(matrix);
    double[] values = svd.values();
    for (int k = 0; k < Math.min(rank, values.length) && values[k] > 1e-6 * values[0]; k++) {
      // This split of a singular value has the least penalty.
      double length = Math.sqrt(values[k] * Math.sqrt(leftVariance / rightVariance));
      Matrices.setColumn(left, k, Matrices.column(svd.left(), k));
      Matrices.scaleColumn(left, k, length);
      Matrices.setColumn(right, k, Matrices.column(svd.right(), k));
      Matrices.scaleColumn(right, k, values[k] / length);
    }
    return new Iterate(new Factors(left, right), right, penalty(left, right), 0);
  }

  @Override
  public Iterate step(Factors from, Iterate last, StepRule rule) {
    if (rank == 0) {
      return last;
    }
    double step = rule.step(placement);
    Operator target = placement.target(from, step);
    // An extrapolation holds the last two B side by side, each with its weight.
    DMatrixRMaj guess = Matrices.columns(from.right(), 0, rank);
    if (from.right().numCols > rank) {
      CommonOps_DDRM.addEquals(guess, Matrices.columns(from.right(), rank, rank));
    }
    DMatrixRMaj left = ridge(target.times(guess), guess, step / leftVariance);
    DMatrixRMaj right = ridge(target.transposeTimes(left), left, step / rightVariance);
    Factors next = new Factors(left, right);
    return new Iterate(next, right, penalty(left, right), rule.violation(placement, next, from));
  }

  /** Returns product (F'F + weight I)^-1, where F is the other factor. */
  private static DMatrixRMaj ridge(DMatrixRMaj product, DMatrixRMaj other, double weight) {
    DMatrixRMaj gram = Dense.gram(other);
    Matrices.addToDiagonal(gram, weight);
    return Matrices.transpose(
        Dense.solveCholesky(Dense.cholesky(gram), Matrices.transpose(product)));
  }

  private double penalty(DMatrixRMaj left, DMatrixRMaj right) {
    return 0.5
        * (Matrices.dot(left, left) / leftVariance + Matrices.dot(right, right) / rightVariance);
  }
}
