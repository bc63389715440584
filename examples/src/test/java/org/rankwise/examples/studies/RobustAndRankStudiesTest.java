package org.rankwise.examples.studies;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.study.Study;
import org.rankwise.study.StudyRunner;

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
    Study<?> study =
        Catalogue.study(name, Path.of(""))
            .onlySettings(List.of(setting))
            .onlyMethods(List.of(method));
    assertThat(StudyRunner.replicates(1).run(study).row(setting, method, metric).mean())
        .isGreaterThanOrEqualTo(figure);
  }
}
