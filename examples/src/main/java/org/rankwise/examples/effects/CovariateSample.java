package org.rankwise.examples.effects;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Autoregressive;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.examples.simulation.Simulate;

/**
 * A simulated table from chapter 2 of Sun's thesis, which gives neither H nor the size of L. Here a
 * quarter of H is N(0, 1) and the rest zero, and L has rank 2 and a quarter of the variance of X H
 * Z'. The noise has the variance of the signal.
 *
 * @param full the noisy table before its holes were made
 */
public record CovariateSample(Table y, Table x, Table z, DMatrixRMaj truth, DMatrixRMaj full) {
  private static final int COVARIATES = 5;

  /**
   * Simulates a table.
   *
   * @param response the log odds of being observed: intercept, first slope in X and first in Z.
   *     Later slopes rise by 0.1. With no values, half of the cells are missing completely at
   *     random.
   * @param correlation of a second noise, AR(1) along each row, if it is not zero
   */
  public static CovariateSample simulate(
      int rows, int columns, double[] response, double correlation, UniformRandomProvider random) {
    DMatrixRMaj x = Simulate.normals(rows, COVARIATES, 0.5, Math.sqrt(0.1), random);
    DMatrixRMaj z = Simulate.normals(columns, COVARIATES, 1.5, Math.sqrt(0.1), random);
    DMatrixRMaj h = Simulate.normals(COVARIATES, COVARIATES, random);
    Arrays.setAll(h.data, k -> k % 4 == 0 ? h.data[k] : 0);
    DMatrixRMaj truth = CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(x, h, null), z, null);
    DMatrixRMaj lowRank = Simulate.factorProduct(rows, columns, 2, 1, random);
    CommonOps_DDRM.addEquals(truth, 0.5 * Scores.sd(truth) / Scores.sd(lowRank), lowRank);
    DMatrixRMaj full = noise(rows, columns, correlation, random);
    CommonOps_DDRM.add(Scores.sd(truth), full, 1, truth, full);
    DMatrixRMaj y = full.copy();
    for (int cell = 0; cell < y.data.length; cell++) {
      double logit = response.length == 0 ? 0 : response[0];
      for (int k = 0; k < COVARIATES && response.length > 0; k++) {
        logit += (response[1] + 0.1 * k) * x.get(cell / columns, k);
        logit += (response[2] + 0.1 * k) * z.get(cell % columns, k);
      }
      y.data[cell] = random.nextDouble() * (1 + Math.exp(-logit)) < 1 ? y.data[cell] : Double.NaN;
    }
    return new CovariateSample(Table.of(y), named(x, "x"), named(z, "z"), truth, full);
  }

  private static DMatrixRMaj noise(
      int rows, int columns, double correlation, UniformRandomProvider random) {
    DMatrixRMaj noise = Simulate.normals(rows, columns, random);
    if (correlation != 0) {
      CommonOps_DDRM.addEquals(
          noise, new Autoregressive(correlation).normals(rows, columns, random));
    }
    return noise;
  }

  private static Table named(DMatrixRMaj values, String prefix) {
    Table table = Table.of(values);
    return table.withNames(
        table.rowNames(), table.columnNames().stream().map(k -> prefix + k).toList());
  }
}
