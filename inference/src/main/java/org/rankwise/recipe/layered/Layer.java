package org.rankwise.recipe.layered;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;

/** The rank-one matrix size left right': left has a value per predictor, right one per response. */
public record Layer(double size, DMatrixRMaj left, DMatrixRMaj right) {
  /** Splits a matrix into its singular layers, leaving out rounding error. */
  public static List<Layer> singular(Solution fit) {
    Svd svd = Dense.svdOfProduct(fit.left(), fit.right());
    return columns(svd.truncated(Rows.rank(svd.values())));
  }

  /** Returns a layer for each pair of columns, which need not be orthogonal. */
  public static List<Layer> columns(Svd parts) {
    return IntStream.range(0, parts.values().length)
        .mapToObj(
            k ->
                new Layer(
                    parts.values()[k],
                    Matrices.columns(parts.left(), k, 1),
                    Matrices.columns(parts.right(), k, 1)))
        .toList();
  }

  /** Returns the sum of the layers, with the worst record of convergence among the solves. */
  public static Solution sum(
      List<Layer> layers, int predictors, int responses, List<Solution> solves) {
    List<Layer> kept = layers.stream().filter(layer -> !layer.isEmpty()).toList();
    return new Solution(
        Matrices.beside(
            predictors,
            kept.stream().map(layer -> Matrices.scaled(layer.left, layer.size)).toList()),
        Matrices.beside(responses, kept.stream().map(Layer::right).toList()),
        solves.stream().mapToInt(Solution::iterations).sum(),
        solves.stream().mapToDouble(Solution::stationarity).max().orElse(0),
        solves.stream().allMatch(Solution::converged));
  }

  /** Returns left right' with both sides scaled to unit length. */
  public static Layer of(DMatrixRMaj left, DMatrixRMaj right) {
    double leftLength = NormOps_DDRM.normF(left);
    double rightLength = NormOps_DDRM.normF(right);
    return leftLength == 0 || rightLength == 0
        ? new Layer(0, left.createLike(), right.createLike())
        : new Layer(
            leftLength * rightLength,
            Matrices.scaled(left, 1 / leftLength),
            Matrices.scaled(right, 1 / rightLength));
  }

  /** Tells whether the layer is zero. */
  public boolean isEmpty() {
    return size == 0 || Rows.nonZero(left).length == 0 || Rows.nonZero(right).length == 0;
  }

  /** Counts the non-zero values of both sides. */
  public int loadings() {
    return isEmpty() ? 0 : Rows.nonZero(left).length + Rows.nonZero(right).length;
  }
}
