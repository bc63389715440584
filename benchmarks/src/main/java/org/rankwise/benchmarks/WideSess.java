package org.rankwise.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Models;
import org.rankwise.recipe.LayeredRegression;

/** Fits SESS to 200 rows, 2000 predictors and 300 responses in a JVM with a 1 GB heap. */
public final class WideSess {
  private static final int ROWS = 200;
  private static final int PREDICTORS = 2000;
  private static final int RESPONSES = 300;
  private static final int RANK = 10;
  private static final int PER_FACTOR = 2;
  private static final double NOISE_VARIANCE = 0.1;

  private WideSess() {}

  /** Simulates, fits and prints. */
  public static void main(String[] args) {
    Rng rng = Rng.stream(1);
    DMatrixRMaj left = new DMatrixRMaj(PREDICTORS, RANK);
    for (int entry = 0; entry < RANK * PER_FACTOR; entry++) {
      left.set(rng.nextInt(PREDICTORS), entry % RANK, 1);
    }
    DMatrixRMaj truth = Dense.outer(left, rng.normals(RESPONSES, RANK));
    DMatrixRMaj x = rng.normals(ROWS, PREDICTORS);
    DMatrixRMaj y = rng.normals(ROWS, RESPONSES);
    CommonOps_DDRM.scale(Math.sqrt(NOISE_VARIANCE), y);
    Dense.addTimes(1, x, truth, y);
    Estimate fit = LayeredRegression.sess().fit(Models.regression(Table.of(x), Table.of(y)));
    DMatrixRMaj error = CommonOps_DDRM.subtract(fit.term(Models.COEFFICIENTS).mean(), truth, null);
    long peak =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToLong(pool -> pool.getPeakUsage().getUsed())
            .sum();
    Figure.print(
        "200 × 2,000 → 300, in 1 GB",
        "%.1f s, peak heap %d MB, rank %d of %d, error %.1f%%%s",
        fit.seconds(),
        peak >> 20,
        fit.rank(Models.COEFFICIENTS),
        RANK,
        100 * NormOps_DDRM.normF(error) / NormOps_DDRM.normF(truth),
        fit.converged() ? "" : ", not converged");
  }
}
