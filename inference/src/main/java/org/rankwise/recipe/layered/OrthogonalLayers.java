package org.rankwise.recipe.layered;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Gram;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Procrustes;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.SoftThreshold;
import org.rankwise.mode.lasso.Solution;

/**
 * Fits all layers of C = U D V' together, under U'GU = I and V'V = I with G = X'X / n. It minimises
 * |Y - X C|^2 / (2 n) + a (sum of |u| / |pilot's u|) + b (sum of |v| / |pilot's v|).
 *
 * <p>ADMM couples U and V to sparse copies. U's coupling is measured in the metric G, so that both
 * steps on the manifolds are exact Procrustes steps and U's copy is a lasso.
 */
public final class OrthogonalLayers {
  /** Rounds between two checks of convergence, and two E steps where responses are missing. */
  private static final int STRIDE = 5;

  /** Rounds in which the iterates must calm down, or else the coupling is doubled. */
  private static final int PROBATION = 50;

  /** A side has stalled once its gap is this many times its step. */
  private static final double STALLED = 100;

  private final Regression data;
  private final Gram gram;
  private final DMatrixRMaj root;

  /** The sparse copies as layers, their sum, and the penalty on the scale of half the RSS. */
  public record Result(List<Layer> layers, Solution sum, double penalty) {}

  /**
   * Takes predictors of full rank, but for columns of zeros.
   *
   * @throws ArithmeticException if they are collinear
   */
  public OrthogonalLayers(Regression data) {
    this.data = data;
    DMatrixRMaj metric = Matrices.scaled(Dense.gram(data.x()), 1.0 / data.rows());
    for (int j = 0; j < metric.numRows; j++) {
      metric.set(j, j, metric.get(j, j) > 0 ? metric.get(j, j) : 1);
    }
    gram = Gram.of(metric);
    root = Dense.cholesky(metric);
  }

  /** Splits coefficients into layers that meet both constraints. */
  public Svd layersOf(Solution fit) {
    Svd whole = Dense.svdOfProduct(Dense.inner(root, fit.left()), fit.right());
    Svd kept = whole.truncated(Rows.rank(whole.values()));
    return new Svd(Dense.solveLowerTransposed(root, kept.left()), kept.values(), kept.right());
  }

  /** Solves from a pilot, less the layers whose gain d^2 / 2 cannot pay for two loadings. */
  public Result solve(Svd pilot, double leftLambda, double rightLambda, Accuracy accuracy) {
    int rank =
        (int)
            Arrays.stream(pilot.values()).filter(d -> d * d / 2 > leftLambda + rightLambda).count();
    return rank == 0
        ? new Result(List.of(), Solution.zero(data.predictors(), data.responses()), 0)
        : new Admm(pilot.truncated(rank), leftLambda, rightLambda).run(accuracy);
  }

  /** One side's point on its manifold, sparse copy and scaled dual; U's are held times root'. */
  private static final class Side {
    final double[][] thresholds;
    DMatrixRMaj point;
    DMatrixRMaj copy;
    final DMatrixRMaj dual;
    double gap;
    double step;
    double skipped;

    Side(DMatrixRMaj pilot, DMatrixRMaj start, double lambda) {
      thresholds = new double[pilot.numCols][];
      Arrays.setAll(
          thresholds,
          k ->
              Penalties.thresholds(
                  lambda, Penalties.adaptiveWeights(Matrices.column(pilot, k), 1)));
      point = start;
      copy = start;
      dual = start.createLike();
    }

    /** Moves to the best point for the loss's linear term, and returns the copy's target. */
    DMatrixRMaj move(DMatrixRMaj pull, double[] coupling) {
      DMatrixRMaj target =
          Matrices.scaleColumns(CommonOps_DDRM.subtract(copy, dual, null), coupling);
      CommonOps_DDRM.addEquals(target, pull);
      point = Procrustes.of(target);
      return CommonOps_DDRM.add(point, dual, null);
    }

    /** Takes the new copy, and measures its step and its distance from the point. */
    void accept(DMatrixRMaj next) {
      DMatrixRMaj difference = CommonOps_DDRM.subtract(point, next, null);
      CommonOps_DDRM.addEquals(dual, difference);
      gap = NormOps_DDRM.normF(difference);
      step = SpecializedOps_DDRM.diffNormF(next, copy);
      copy = next;
    }

    /**
     * Where nothing moves but a small gap remains, every round adds that gap to the dual until some
     * loading leaves zero. This skips such rounds, twice as many each time.
     */
    void skipStall() {
      skipped = gap > STALLED * step ? Math.max(PROBATION, 2 * skipped) : 0;
      CommonOps_DDRM.addEquals(dual, skipped, CommonOps_DDRM.subtract(point, copy, null));
    }

    double penalty(int layer, DMatrixRMaj sparse) {
      return Penalties.value(thresholds[layer], Matrices.columns(sparse, layer, 1));
    }
  }

  private final class Admm {
    private final Side left;
    private final Side right;
    private final double[] sizes;
    private final double[] coupling;
    private final DMatrixRMaj sparseLeft;
    private double stiffness = 1;

    Admm(Svd pilot, double leftLambda, double rightLambda) {
      left = new Side(pilot.left(), Dense.inner(root, pilot.left()), leftLambda);
      right = new Side(pilot.right(), pilot.right(), rightLambda);
      sizes = pilot.values().clone();
      // A layer's loss has curvature d^2.
      coupling = Arrays.stream(sizes).map(d -> d * d).toArray();
      sparseLeft = pilot.left().copy();
    }

    Result run(Accuracy accuracy) {
      DMatrixRMaj cross = whitenedCross();
      double earlier = Double.POSITIVE_INFINITY;
      for (int round = 1; ; round++) {
        advance(cross, accuracy);
        double gap = Math.max(left.gap, right.gap);
        double step = Math.max(left.step, right.step);
        double residual = Math.max(gap, stiffness * step);
        boolean settled = residual <= accuracy.tolerance() && round % STRIDE == 1;
        if (settled || round >= accuracy.maxIterations()) {
          return result(new Solution(sparseLeft, right.copy, round, residual, settled));
        }
        if (round % STRIDE == 0 && !data.isComplete()) {
          cross = whitenedCross();
        }
        if (round % PROBATION == 0) {
          if (Math.max(gap, step) >= earlier && 10 * gap > step) {
            stiffen();
          }
          earlier = Math.max(gap, step);
          left.skipStall();
          right.skipStall();
        }
      }
    }

    private void stiffen() {
      stiffness *= 2;
      Arrays.setAll(coupling, k -> 2 * coupling[k]);
      CommonOps_DDRM.divide(left.dual, 2);
      CommonOps_DDRM.divide(right.dual, 2);
    }

    private void advance(DMatrixRMaj cross, Accuracy accuracy) {
      DMatrixRMaj leftTarget =
          Dense.times(
              root,
              left.move(Matrices.scaleColumns(Dense.times(cross, right.point), sizes), coupling));
      DMatrixRMaj pull = Dense.inner(cross, left.point);
      DMatrixRMaj rightCopy = right.move(Matrices.scaleColumns(pull, sizes), coupling);
      Accuracy inner =
          new Accuracy(accuracy.tolerance() / 10, accuracy.maxIterations(), accuracy.progress());
      for (int k = 0; k < sizes.length; k++) {
        sizes[k] = Matrices.dot(Matrices.column(pull, k), Matrices.column(right.point, k));
        GroupLasso lasso =
            new GroupLasso(
                gram,
                Matrices.columns(leftTarget, k, 1),
                Penalties.thresholds(1 / coupling[k], left.thresholds[k]));
        Matrices.setColumn(
            sparseLeft, k, lasso.solve(Matrices.columns(sparseLeft, k, 1), inner).left().data);
        Matrices.setColumn(
            rightCopy,
            k,
            SoftThreshold.apply(
                    Matrices.columns(rightCopy, k, 1),
                    Penalties.thresholds(1 / coupling[k], right.thresholds[k]))
                .data);
      }
      left.accept(Dense.inner(root, sparseLeft));
      right.accept(rightCopy);
    }

    /** Returns root^-1 X'Y / n, with any holes of Y at their fitted values. */
    private DMatrixRMaj whitenedCross() {
      Solution current =
          Solution.exact(
              Matrices.scaleColumns(Dense.solveLowerTransposed(root, left.point), sizes),
              right.point);
      return Matrices.scaled(
          Dense.solveLower(root, data.filled(current).cross()), 1.0 / data.rows());
    }

    private Result result(Solution record) {
      List<Layer> layers =
          Layer.columns(
                  new Svd(
                      Matrices.scaleColumns(
                          sparseLeft, Arrays.stream(sizes).map(Math::signum).toArray()),
                      Arrays.stream(sizes).map(Math::abs).toArray(),
                      right.copy))
              .stream()
              .filter(layer -> !layer.isEmpty())
              .sorted(Comparator.comparingDouble(layer -> -layer.size()))
              .toList();
      double penalty =
          IntStream.range(0, sizes.length)
              .mapToDouble(k -> left.penalty(k, sparseLeft) + right.penalty(k, right.copy))
              .sum();
      return new Result(
          layers,
          Layer.sum(layers, data.predictors(), data.responses(), List.of(record)),
          data.rows() * penalty);
    }
  }
}
