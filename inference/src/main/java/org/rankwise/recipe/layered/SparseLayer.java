package org.rankwise.recipe.layered;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Gram;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.SoftThreshold;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.lasso.WarmPath;

/**
 * One layer of the sparse SVD. Over the observed cells it minimises |Y - d X a b'|^2 / 2 + lambda
 * wd d (sum of wa_j |a_j|) (sum of wb_i |b_i|), where the weights are a pilot layer's values to the
 * power -2.
 */
public final class SparseLayer {
  private static final double POWER = 2;

  private final DesignMatrix x;
  private final @Nullable Gram gram;
  private final DMatrixRMaj y;
  private final int[] holes;
  private final double[] leftWeights;
  private final double[] rightWeights;
  private final double largest;
  private final DMatrixRMaj firstToEnter;

  /**
   * Sets up the problem.
   *
   * @param gram X'X, or null if X is the identity
   * @param responses has NaN in its holes
   */
  public SparseLayer(DesignMatrix x, @Nullable Gram gram, DMatrixRMaj responses, Layer pilot) {
    this.x = x;
    this.gram = gram;
    y = responses.copy();
    holes = IntStream.range(0, y.data.length).filter(at -> Double.isNaN(y.data[at])).toArray();
    Arrays.stream(holes).forEach(at -> y.data[at] = 0);
    // wd is folded into wa.
    leftWeights =
        Penalties.adaptiveWeights(Matrices.scaled(pilot.left(), pilot.size()).data, POWER);
    rightWeights = Penalties.adaptiveWeights(pilot.right().data, POWER);
    DMatrixRMaj cross = x.transposeTimes(y);
    double most = 0;
    int first = 0;
    for (int j = 0; j < cross.numRows; j++) {
      for (int i = 0; i < cross.numCols; i++) {
        double pull = Math.abs(cross.unsafe_get(j, i)) / leftWeights[j] / rightWeights[i];
        if (pull > most) {
          most = pull;
          first = j;
        }
      }
    }
    largest = most;
    firstToEnter = new DMatrixRMaj(x.width(), 1);
    firstToEnter.data[first] = 1;
  }

  /** Returns the least lambda at which the layer is empty. */
  public double largestLambda() {
    return largest;
  }

  /** Returns the number of observed cells. */
  public int cells() {
    return y.data.length - holes.length;
  }

  /** Returns the empty layer, from which a path starts. */
  public Solution empty() {
    return Solution.exact(new DMatrixRMaj(x.width(), 1), new DMatrixRMaj(y.numCols, 1));
  }

  /** Alternates between the two sides. The result has d a on its left and b on its right. */
  public Solution solve(double lambda, Solution start, Accuracy accuracy) {
    if (lambda >= largest) {
      return empty();
    }
    DMatrixRMaj left = start.support().length == 0 ? firstToEnter : start.left();
    DMatrixRMaj right = start.right();
    for (int round = 1; ; round++) {
      accuracy.checkCancelled();
      DMatrixRMaj scores = x.times(left);
      DMatrixRMaj nextRight = rightSide(scores, lambda * Penalties.value(leftWeights, left));
      double length = NormOps_DDRM.normF(nextRight);
      if (length == 0) {
        return empty();
      }
      CommonOps_DDRM.divide(nextRight, length);
      Solution next =
          leftSide(
              Matrices.scaled(left, length),
              filledTimes(Matrices.scaled(scores, length), nextRight),
              lambda * Penalties.value(rightWeights, nextRight),
              accuracy);
      if (next.support().length == 0) {
        return empty();
      }
      double change =
          SpecializedOps_DDRM.diffNormF(next.left(), left) / NormOps_DDRM.normF(next.left())
              + SpecializedOps_DDRM.diffNormF(nextRight, right);
      left = next.left();
      right = nextRight;
      boolean settled = change <= accuracy.tolerance();
      if (settled || !next.converged() || round >= accuracy.maxIterations()) {
        return new Solution(
            left, right, round, Math.max(change, next.stationarity()), settled && next.converged());
      }
    }
  }

  /** Returns the fits at falling lambdas, the first of which starts from the empty layer. */
  WarmPath<Double, Solution> path(Accuracy accuracy) {
    return new WarmPath<>(empty(), (lambda, last) -> solve(lambda, last, accuracy));
  }

  /** Returns the squared error over the observed cells. */
  public double residualSquares(Solution fit) {
    DMatrixRMaj residuals = y.copy();
    Dense.addOuter(-1, x.times(fit.left()), fit.right(), residuals);
    Arrays.stream(holes).forEach(at -> residuals.data[at] = 0);
    return Matrices.dot(residuals, residuals);
  }

  /** Returns the penalty. */
  public double penalty(double lambda, Solution fit) {
    return lambda
        * Penalties.value(leftWeights, fit.left())
        * Penalties.value(rightWeights, fit.right());
  }

  /** Each response is a lasso on the one column of scores, over its own observed rows. */
  private DMatrixRMaj rightSide(DMatrixRMaj scores, double lambda) {
    DMatrixRMaj right =
        SoftThreshold.apply(Dense.inner(y, scores), Penalties.thresholds(lambda, rightWeights));
    double whole = Matrices.dot(scores, scores);
    double[] unseen = new double[y.numCols];
    for (int at : holes) {
      unseen[at % y.numCols] += scores.data[at / y.numCols] * scores.data[at / y.numCols];
    }
    Arrays.setAll(right.data, i -> whole > unseen[i] ? right.data[i] / (whole - unseen[i]) : 0);
    return right;
  }

  /** Returns Y b, with each hole of Y at its fitted value: the E step of EM. */
  private DMatrixRMaj filledTimes(DMatrixRMaj scores, DMatrixRMaj right) {
    DMatrixRMaj product = Dense.times(y, right);
    for (int at : holes) {
      double loading = right.data[at % y.numCols];
      product.data[at / y.numCols] += scores.data[at / y.numCols] * loading * loading;
    }
    return product;
  }

  private Solution leftSide(
      DMatrixRMaj start, DMatrixRMaj target, double lambda, Accuracy accuracy) {
    double[] thresholds = Penalties.thresholds(lambda, leftWeights);
    return gram == null
        ? Solution.exact(SoftThreshold.apply(target, thresholds), Matrices.identity(1))
        : new GroupLasso(gram, x.transposeTimes(target), thresholds).solve(start, accuracy);
  }
}
