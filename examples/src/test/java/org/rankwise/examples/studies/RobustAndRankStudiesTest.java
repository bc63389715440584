package org.rankwise.examples.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rankwise.examples.Trials.run;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RobustAndRankStudiesTest {
  @ParameterizedTest
  @CsvSource({
    "robust-rrr, I-10, robust, detection, 100",
    "stability-rank, I-60, stability, right, 100",
    "subspace-screening, 300-150, reduction, rejection, 0.9",
    "varying-coefficient, 50-5, scad, true, 4"
  })
  void aFirstReplicateReachesThePublishedFigure(
      String name, String setting, String method, String metric, double figure) {
    assertThat(run(name, 1, setting, method).row(setting, method, metric).mean())
        .isGreaterThanOrEqualTo(figure);
  }
}
