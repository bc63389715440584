package org.rankwise.recipe.layered;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.mode.lasso.Gram;
import org.rankwise.mode.lasso.Solution;

/**
 * The data Y = X C + noise from which the sparse SVD extracts the rank-one layers of C.
 *
 * @param gram X'X, or null if X is the identity
 * @param y the responses less their levels, with NaN in the holes
 * @param rankOne fits one unpenalised layer to other such responses
 */
public record LayerSource(
    DesignMatrix x, @Nullable Gram gram, DMatrixRMaj y, Function<DMatrixRMaj, Solution> rankOne) {
  public DMatrixRMaj less(List<Layer> layers) {
    DMatrixRMaj rest = y.copy();
    layers.forEach(
        layer -> Dense.addOuter(-layer.size(), x.times(layer.left()), layer.right(), rest));
    return rest;
  }

  /** Returns the responses less all these layers but one. */
  public DMatrixRMaj lessOthers(List<Layer> layers, int kept) {
    return less(
        IntStream.range(0, layers.size()).filter(k -> k != kept).mapToObj(layers::get).toList());
  }

  /** Returns the unpenalised layer of such responses, which is empty if they are zero. */
  public Layer pilot(DMatrixRMaj rest) {
    return Layer.singular(rankOne.apply(rest)).stream()
        .findFirst()
        .orElseGet(() -> Layer.of(new DMatrixRMaj(x.width(), 1), new DMatrixRMaj(y.numCols, 1)));
  }

  public SparseLayer problem(DMatrixRMaj target, Layer pilot) {
    return new SparseLayer(x, gram, target, pilot);
  }
}
