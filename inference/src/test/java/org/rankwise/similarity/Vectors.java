package org.rankwise.similarity;

import static org.assertj.core.api.Assertions.assertThat;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;

/** Simulated vectors and their similarities. */
final class Vectors {
  private Vectors() {}

  static DMatrixRMaj full(int items, int features, long seed) {
    Rng rng = Rng.stream(seed);
    DMatrixRMaj vectors = Matrices.scaled(rng.normals(items, features), 0.3);
    Dense.addOuter(0.6, rng.normals(items, 3), rng.normals(features, 3), vectors);
    return vectors;
  }

  /** Hides about half of each row from {@code complete} on. */
  static DMatrixRMaj holed(DMatrixRMaj full, int complete) {
    Rng rng = Rng.stream(complete, full.numRows);
    DMatrixRMaj seen = full.copy();
    for (int k = complete * full.numCols; k < seen.data.length; k++) {
      seen.data[k] = rng.nextBoolean() ? Double.NaN : seen.data[k];
    }
    return seen;
  }

  static DMatrixRMaj cosines(DMatrixRMaj vectors) {
    return RawSimilarities.ofVectors(Table.of(vectors), Measure.COSINE).matrix();
  }

  static double squaredDistance(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj gap = CommonOps_DDRM.subtract(a, b, null);
    return Matrices.dot(gap, gap);
  }

  static void assertClose(DMatrixRMaj actual, DMatrixRMaj expected, double tolerance) {
    assertThat(Math.sqrt(squaredDistance(actual, expected))).isLessThan(tolerance);
  }
}
