package org.rankwise.prior;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.family.Family;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;

/** Independent standard normal entries. */
record NormalPrior(Scale scale)
    implements SmoothPrior, GaussianMixturePrior, DrawablePrior, Family.Member {
  @Override
  public double logDensity(DMatrixRMaj matrix, DMatrixRMaj gradient) {
    CommonOps_DDRM.scale(-1, matrix, gradient);
    return -0.5 * Matrices.dot(matrix, matrix);
  }

  @Override
  public DMatrixRMaj drawPrecision(DMatrixRMaj vectors, UniformRandomProvider random) {
    return Matrices.identity(vectors.numCols);
  }

  @Override
  public DMatrixRMaj draw(int rows, int columns, UniformRandomProvider random) {
    return Rng.stream(random.nextLong()).normals(rows, columns);
  }

  @Override
  public boolean hasIndependentEntries() {
    return true;
  }

  @Override
  public Family family() {
    return new Family("normal", scale.isLearned() ? Map.of() : Map.of("scale", scale.value()));
  }

  @Override
  public String toString() {
    return "normal with " + scale;
  }
}
