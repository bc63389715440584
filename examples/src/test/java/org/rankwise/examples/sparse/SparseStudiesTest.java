package org.rankwise.examples.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.examples.studies.Catalogue;
import org.rankwise.study.Study;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyRunner;

class SparseStudiesTest {
  /** Allows four standard errors, given the sd between replicates in the full study. */
  @ParameterizedTest
  @CsvSource({
    "sparse-rrr, 1a, srrr, mse, 4, 0.014",
    "joint-selection, tall-0.4, together, mse, 4, 0.009",
    "two-way, B-0.2-0.1, two-way, rule-rank, 20, 0.44"
  })
  void reproducesAPublishedFigure(
      String name, String setting, String method, String metric, int replicates, double sd) {
    Study<?> study =
        Catalogue.study(name, Path.of(""))
            .onlySettings(List.of(setting))
            .onlyMethods(List.of(method));
    StudyResult.Row row =
        StudyRunner.replicates(replicates).run(study).row(setting, method, metric);

    assertThat(row.failed()).isZero();
    assertThat(row.mean())
        .isCloseTo(row.published().orElseThrow(), within(4 * sd / Math.sqrt(replicates)));
  }
}
