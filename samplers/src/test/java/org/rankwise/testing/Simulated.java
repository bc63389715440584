package org.rankwise.testing;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Models;

/**
 * A small regression of rank 2 with unit noise, an intercept of 3 and a fifth of its cells hidden.
 */
public record Simulated(
    DMatrixRMaj x, DMatrixRMaj coefficients, DMatrixRMaj complete, DMatrixRMaj y) {
  /** Simulates one data set. */
  public static Simulated of(int rows, int predictors, int responses, long seed) {
    Rng rng = Rng.stream(seed);
    DMatrixRMaj x = rng.normals(rows, predictors);
    DMatrixRMaj coefficients =
        Matrices.scaled(
            Dense.outer(rng.normals(predictors, 2), rng.normals(responses, 2)),
            1.5 / Math.sqrt(predictors));
    DMatrixRMaj complete = rng.normals(rows, responses);
    CommonOps_DDRM.add(complete, 3);
    Dense.addTimes(1, x, coefficients, complete);
    DMatrixRMaj y = complete.copy();
    Arrays.setAll(y.data, k -> rng.nextDouble() < 0.2 ? Double.NaN : y.data[k]);
    return new Simulated(x, coefficients, complete, y);
  }

  /** Returns the default model of these data. */
  public Model model() {
    return Models.regression(Table.of(x), Table.of(y));
  }
}
