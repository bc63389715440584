package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.CurvatureAugmentation;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.MatrixState;

/**
 * The row form of regression number {@code index}, from sufficient statistics. Chains may share it.
 */
public record CachedRowForm(Supplier<CurvatureAugmentation> raised, int index) implements Move {
  @Override
  public void update(GibbsState state, Rng rng) {
    CurvatureAugmentation augmentation = raised.get();
    double[] precisions = state.precisions();
    DMatrixRMaj gradients = augmentation.drawGradients(state.rightOf(state.terms), precisions, rng);
    Arrays.setAll(precisions, j -> precisions[j] * augmentation.bound(j));
    CoefficientDraw.drawMatrix(
        (MatrixState) state.terms.get(index),
        Matrices.diagonal(precisions),
        Matrices.transpose(Dense.times(gradients, augmentation.spectrum().basis())),
        rng);
    state.meanChanged();
  }
}
