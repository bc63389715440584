package org.rankwise.examples.layers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rankwise.examples.Trials.run;

import org.apache.commons.rng.simple.RandomSource;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.rankwise.study.StudyResult;

/** A few replicates of each study, against the paper's figures. */
class LayerStudiesTest {
  private static double mean(
      String study, int replicates, String setting, String method, String metric) {
    StudyResult result = run(study, replicates, setting, method);
    assertThat(result.row(setting, method, "rank-error").mean()).isZero();
    assertThat(result.row(setting, method, "converged").mean()).isOne();
    return result.row(setting, method, metric).mean();
  }

  @Test
  void sparseSvdFindsTheSupports() {
    // One replicate has an sd of about 1.3 zeros, and of about 2 points of false discoveries.
    assertThat(mean("sparse-svd-1", 4, "one-layer", "sparse-svd", "column-zeros"))
        .isCloseTo(73.65, within(2.6));
    assertThat(mean("sparse-svd-3", 2, "snr-0.125", "iterated", "fdr"))
        .isCloseTo(2.29, within(5.7));
  }

  @Test
  void theOtherMethodsReachTheirErrors() {
    assertThat(mean("sess", 2, "1-100-200-3-800", "sess", "ee")).isLessThan(1);
    assertThat(mean("coss", 1, "additive-200", "clipped", "ee")).isLessThan(12);
    assertThat(mean("manifold", 1, "rank-3", "manifold", "er")).isLessThan(0.55);
  }

  @Test
  void theDesignHasWhiteFactorsAndItsStatedEnergy() {
    Truth truth =
        Truth.ofRows(new double[][] {{1, 1, 0, 0}}, new double[] {1}, new double[][] {{1}});
    DMatrixRMaj x = truth.whiteFactorDesign(40_000, RandomSource.XO_RO_SHI_RO_128_PP.create(1L));
    assertThat(truth.whiteFactorEnergy(truth.u())).isCloseTo(1, within(1e-12));
    DMatrixRMaj direction = new DMatrixRMaj(new double[] {1, 2, 1, -3});
    assertThat(Math.pow(NormOps_DDRM.normF(CommonOps_DDRM.mult(x, direction, null)), 2) / x.numRows)
        .isCloseTo(truth.whiteFactorEnergy(direction), withinPercentage(3));
  }
}
