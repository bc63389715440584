package org.rankwise.examples.quasibayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.examples.simulation.Simulate;

class SettingTest {
  private final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);

  @ParameterizedTest
  @CsvSource({"I, 2, 160", "II, 2, 4000", "III, 8, 160", "IV, 2, 160"})
  void rankAndObservedCellsAreExact(Setting setting, int rank, int observed) {
    Sample sample = setting.simulate(0, 80, random);
    assertThat(MatrixFeatures_DDRM.rank(sample.signal(), 1e-8)).isEqualTo(rank);
    assertThat(sample.centred().observations()).isEqualTo(observed);
  }

  @Test
  void predictorsHaveUnitVarianceAndTheStatedCorrelation() {
    DMatrixRMaj x = Simulate.equicorrelated(10000, 2, 0.5, random);
    double[] first = CommonOps_DDRM.extractColumn(x, 0, null).data;
    double[] second = CommonOps_DDRM.extractColumn(x, 1, null).data;
    // Four standard errors: sqrt(2 / n) for a variance, (1 - r^2) / sqrt(n) for a correlation.
    assertThat(StatUtils.variance(first)).isCloseTo(1, within(0.057));
    assertThat(new PearsonsCorrelation().correlation(first, second)).isCloseTo(0.5, within(0.03));
  }

  // The 97.5% points of N(0, 1) and t(3).
  @ParameterizedTest
  @CsvSource({"I, 1.960", "IV, 3.182"})
  void noiseHasTheStatedTails(Setting setting, double quantile) {
    long beyond =
        Stream.generate(() -> setting.simulate(0, 50, random))
            .limit(25)
            .flatMapToDouble(
                s -> Arrays.stream(CommonOps_DDRM.subtract(s.full(), s.signal(), null).data))
            .filter(value -> Math.abs(value - 1) > quantile)
            .count();
    assertThat(beyond / 20000.0).isCloseTo(0.05, within(4 * Math.sqrt(0.05 * 0.95 / 20000)));
  }
}
