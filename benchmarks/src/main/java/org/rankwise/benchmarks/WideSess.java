package org.rankwise.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.linalg.Dense;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Models;
import org.rankwise.random.Rng;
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

  /** Prints the rank, the error, the seconds and the peak heap. An argument sets another heap. */
  public static void main(String[] args) throws IOException, InterruptedException {
    System.out.println(Subprocess.java(args.length > 0 ? args[0] : "1g", Child.class));
  }

  /** The JVM whose heap is limited. */
  public static final class Child {
    private Child() {}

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
      DMatrixRMaj error =
          CommonOps_DDRM.subtract(fit.term(Models.COEFFICIENTS).mean(), truth, null);
      long peak =
          ManagementFactory.getMemoryPoolMXBeans().stream()
              .filter(pool -> pool.getType() == MemoryType.HEAP)
              .mapToLong(pool -> pool.getPeakUsage().getUsed())
              .sum();
      System.out.printf(
          Locale.ROOT,
          "rank %d of %d, error %.1f%%, converged %b, %.1f s, peak heap %d MB of %d MB%n",
          fit.rank(Models.COEFFICIENTS),
          RANK,
          100 * NormOps_DDRM.normF(error) / NormOps_DDRM.normF(truth),
          fit.converged(),
          fit.seconds(),
          peak >> 20,
          Runtime.getRuntime().maxMemory() >> 20);
    }
  }
}
