package org.rankwise.examples.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.examples.Trials.run;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.study.StudyResult;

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
    StudyResult.Row row = run(name, replicates, setting, method).row(setting, method, metric);
    assertThat(row.mean())
        .isCloseTo(row.published().orElseThrow(), within(4 * sd / Math.sqrt(replicates)));
  }
}
