package org.rankwise.panel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;

/** Small panels for tests. */
final class Panels {
  private Panels() {}

  /** Unit and period effects, {@code rank} factors of sd 2, and independent noise. */
  static DMatrixRMaj outcomes(int units, int periods, int rank, double noiseSd, long seed) {
    Rng rng = Rng.stream(seed);
    DMatrixRMaj y = Matrices.scaled(rng.normals(units, periods), noiseSd);
    Dense.addOuter(2, rng.normals(units, rank), rng.normals(periods, rank), y);
    Dense.addOuter(3, rng.normals(units, 1), Matrices.filled(periods, 1, 1), y);
    Dense.addOuter(3, Matrices.filled(units, 1, 1), rng.normals(periods, 1), y);
    return y;
  }

  /** Treats the first units, each from its own period on. */
  static DMatrixRMaj adopting(DMatrixRMaj like, int... adoptions) {
    DMatrixRMaj treated = like.createLike();
    for (int i = 0; i < adoptions.length; i++) {
      Arrays.fill(treated.data, i * like.numCols + adoptions[i], (i + 1) * like.numCols, 1);
    }
    return treated;
  }

  static Panel of(DMatrixRMaj outcomes, DMatrixRMaj treated) {
    return Panel.of(Table.of(outcomes), Table.of(treated));
  }

  static DMatrixRMaj plus(DMatrixRMaj a, double multiple, DMatrixRMaj b) {
    return CommonOps_DDRM.add(a, multiple, b, null);
  }

  static PanelEstimator briefGibbs() {
    return PanelEstimator.bayesian().chains(2).warmup(100).draws(200).threads(1);
  }

  static double att(PanelEstimator estimator, Panel panel) {
    return estimator.fit(panel).att(0.95).estimate();
  }
}
