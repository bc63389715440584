package org.rankwise.mcmc.gibbs.conditionals;

import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Lazy;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/**
 * Draws the responses' coefficients where their likelihood precisions are about equal. All are
 * raised to one curvature c X'X, so that one Cholesky factor of c X'X + P serves them all.
 */
public final class SharedFactorDraw implements ColumnShortcut {
  /** The least share of the common curvature that is to be a response's own, on average. */
  private static final double LEAST_OWN = 0.4;

  private final Supplier<CurvatureAugmentation> raised;
  private final Supplier<DMatrixRMaj> gram;

  public SharedFactorDraw(Supplier<CurvatureAugmentation> raised) {
    this.raised = raised;
    gram = new Lazy<>(() -> Dense.outer(raised.get().root(), raised.get().root()));
  }

  @Override
  public boolean tryDraw(
      DMatrixRMaj coefficients, DMatrixRMaj prior, double[] precisions, Rng rng) {
    CurvatureAugmentation augmentation = raised.get();
    double common = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < precisions.length; j++) {
      common = Math.max(common, precisions[j] * augmentation.bound(j));
      least = Math.min(least, precisions[j] * augmentation.observedShare(j));
    }
    DMatrixRMaj lower = new DMatrixRMaj(prior.numRows, prior.numRows);
    CommonOps_DDRM.add(prior, common, gram.get(), lower);
    if (!augmentation.isEven()
        || least < LEAST_OWN * common
        || !Dense.factor(lower.data, lower.numRows)) {
      return false;
    }
    DMatrixRMaj gradients = augmentation.drawGradients(coefficients, precisions, rng);
    double[] lacking = new double[precisions.length];
    for (int j = 0; j < lacking.length; j++) {
      lacking[j] = Math.sqrt(common - precisions[j] * augmentation.bound(j));
    }
    DMatrixRMaj root = augmentation.root();
    Dense.addOuter(
        1, Matrices.scaleRows(rng.normals(lacking.length, root.numCols), lacking), root, gradients);
    Dense.addTimes(-1, coefficients, prior, gradients);
    DMatrixRMaj whitened = Dense.solveLower(lower, Matrices.transpose(gradients));
    OverRelaxation.offsetting(1 - least / common).apply(whitened.data, rng);
    CommonOps_DDRM.addEquals(
        coefficients, Matrices.transpose(Dense.solveLowerTransposed(lower, whitened)));
    return true;
  }
}
