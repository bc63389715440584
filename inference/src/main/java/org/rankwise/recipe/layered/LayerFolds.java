package org.rankwise.recipe.layered;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.random.Parallel;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.lasso.WarmPath;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.Folds;
import org.rankwise.recipe.support.RecipeOptions;

/**
 * The folds that cross-validate one sparse layer. They hold out cells, which a regression and a
 * biclustering can both predict. Each has a pilot of its own, so that no held-out cell sets a
 * weight.
 */
public final class LayerFolds {
  private static final double ROUGH = 1e-4;

  private LayerFolds() {}

  /**
   * Returns the folds' errors along a falling grid.
   *
   * @param target what the layer is fitted to, with NaN in the holes
   * @param piloted the same for its pilot
   */
  public static CrossValidation of(
      LayerSource source,
      DMatrixRMaj target,
      DMatrixRMaj piloted,
      double[] grid,
      RecipeOptions options) {
    int[] cells =
        IntStream.range(0, target.data.length)
            .filter(at -> !Double.isNaN(target.data[at]))
            .toArray();
    int[] foldOf = Folds.deal(cells.length, "observed cells", options.folds(), options.seed());
    Accuracy rough = options.accuracy().loosened(ROUGH);
    List<CrossValidation.Fold> folds =
        Parallel.map(
            options.folds(),
            options.threads(),
            fold -> {
              int[] out =
                  IntStream.range(0, cells.length)
                      .filter(c -> foldOf[c] == fold)
                      .map(c -> cells[c])
                      .toArray();
              SparseLayer training =
                  source.problem(without(target, out), source.pilot(without(piloted, out)));
              // The loss is a sum over cells, so the penalty keeps step with their number.
              double share = (double) training.cells() / cells.length;
              WarmPath<Double, Solution> path = training.path(rough);
              return k -> {
                Solution fit = path.at(share * grid[k]);
                double[] scores = source.x().times(fit.left()).data;
                double[] loadings = fit.right().data;
                return OptionalDouble.of(
                    Arrays.stream(out)
                        .mapToDouble(
                            at ->
                                target.data[at]
                                    - scores[at / target.numCols] * loadings[at % target.numCols])
                        .map(error -> error * error)
                        .sum());
              };
            });
    return new CrossValidation(folds, cells.length, options.threads());
  }

  private static DMatrixRMaj without(DMatrixRMaj matrix, int[] cells) {
    DMatrixRMaj masked = matrix.copy();
    Arrays.stream(cells).forEach(at -> masked.data[at] = Double.NaN);
    return masked;
  }
}
