package org.rankwise.variational.meanfield;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Rng;

/**
 * The side X a of a regression component, with a full Gaussian for a. It is held on the principal
 * axes of X; the directions that X does not see keep their prior.
 */
final class DesignFactor extends Factor {
  private final DesignMatrix.Spectrum spectrum;
  private DMatrixRMaj weights;

  /** R with R R' the covariance; triangular. */
  private DMatrixRMaj root;

  DesignFactor(DesignMatrix design, double priorVariance) {
    super(design.spectrum().rotated().numRows, priorVariance);
    spectrum = design.spectrum();
    weights = new DMatrixRMaj(count(), 1);
    root = Matrices.identity(count());
  }

  @Override
  void fit(double[] precision, double[] linear) {
    DMatrixRMaj x = spectrum.rotated();
    DMatrixRMaj information =
        Dense.gram(Matrices.scaleRows(x, Arrays.stream(precision).map(Math::sqrt).toArray()));
    Matrices.addToDiagonal(information, 1 / priorVariance);
    DMatrixRMaj lower = Dense.cholesky(information);
    root = Dense.solveLowerTransposed(lower, Matrices.identity(count()));
    weights =
        Dense.solveCholesky(lower, Dense.inner(x, DMatrixRMaj.wrap(linear.length, 1, linear)));
    Matrices.timesVector(x, weights.data, 0, mean);
    double[] spread = Dense.times(x, root).data;
    Arrays.setAll(variance, i -> Matrices.dot(spread, i * count(), spread, i * count(), count()));
  }

  @Override
  int count() {
    return spectrum.squares().length;
  }

  @Override
  double squares() {
    return Matrices.dot(weights, weights) + Matrices.dot(root, root);
  }

  @Override
  double logDeterminant() {
    return Triangular.logDeterminant(root);
  }

  @Override
  double[] parameters() {
    return Dense.times(spectrum.basis(), weights).data;
  }

  @Override
  double[] deviation(Rng rng) {
    DMatrixRMaj axes = spectrum.basis();
    DMatrixRMaj deviation = Matrices.scaled(rng.normals(axes.numRows, 1), Math.sqrt(priorVariance));
    DMatrixRMaj seen = Dense.times(root, rng.normals(count(), 1));
    CommonOps_DDRM.subtractEquals(seen, Dense.inner(axes, deviation));
    Dense.addTimes(1, axes, seen, deviation);
    return deviation.data;
  }

  @Override
  void scale(double factor) {
    super.scale(factor);
    CommonOps_DDRM.scale(factor, weights);
    CommonOps_DDRM.scale(factor, root);
  }
}
