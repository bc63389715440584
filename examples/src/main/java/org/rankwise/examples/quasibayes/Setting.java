package org.rankwise.examples.quasibayes;

import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Simulate;

/** The four simulation settings. The rank is 2 and every response has intercept 1. */
enum Setting {
  I(100, 12, 8, "N(0, 1) noise"),
  II(500, 40, 40, "N(0, 1) noise"),
  III(100, 12, 8, "N(0, 1) noise; M is doubled, then blurred by N(0, 0.1^2) entries"),
  IV(100, 12, 8, "Student-t noise with 3 degrees of freedom");

  private static final int RANK = 2;
  private static final double INTERCEPT = 1;

  private final int rows;
  private final int predictors;
  private final int responses;
  private final String detail;

  Setting(int rows, int predictors, int responses, String detail) {
    this.rows = rows;
    this.predictors = predictors;
    this.responses = responses;
    this.detail = detail;
  }

  Sample simulate(double correlation, int percentMissing, UniformRandomProvider random) {
    DMatrixRMaj x = Simulate.equicorrelated(rows, predictors, correlation, random);
    DMatrixRMaj m = Simulate.lowRank(predictors, responses, RANK, random);
    if (this == III) {
      m = CommonOps_DDRM.add(2, m, 0.1, Simulate.normals(predictors, responses, random), null);
    }
    DMatrixRMaj signal = CommonOps_DDRM.mult(x, m, null);
    DMatrixRMaj full =
        this == IV
            ? Simulate.entries(rows, responses, TSampler.of(random, 3))
            : Simulate.normals(rows, responses, random);
    CommonOps_DDRM.addEquals(full, signal);
    CommonOps_DDRM.add(full, INTERCEPT);
    return new Sample(
        Table.of(x), INTERCEPT, signal, full, Simulate.holes(full, percentMissing / 100.0, random));
  }

  String description() {
    return String.format(
        Locale.ROOT,
        """
        Mai and Alquier's setting %s: Y = 1 + X M + noise, with %d rows, %d predictors,
        %d responses, rank %d and %s.
        """,
        this,
        rows,
        predictors,
        responses,
        RANK,
        detail);
  }
}
