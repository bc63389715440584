package org.rankwise.examples.quasibayes;

import org.apache.commons.rng.simple.RandomSource;
import org.ejml.data.DMatrixRMaj;

/**
 * One data set of Mai and Alquier's setting I with 80% missing, for the benchmarks.
 *
 * @param seen the full responses, with NaN in the hidden cells
 */
public record HardSetting(DMatrixRMaj x, DMatrixRMaj full, DMatrixRMaj seen) {
  /** Simulates one, with independent predictors. */
  public static HardSetting simulate(long seed) {
    Sample sample = Setting.I.simulate(0, 80, RandomSource.XO_RO_SHI_RO_128_PP.create(seed));
    return new HardSetting(sample.x().toMatrix(), sample.full(), sample.seen());
  }
}
