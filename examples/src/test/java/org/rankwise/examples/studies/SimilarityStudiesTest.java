package org.rankwise.examples.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.examples.Trials.run;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rankwise.study.StudyResult;

class SimilarityStudiesTest {

  /** One replicate's error has an sd below 0.05, so the mean of 8 is within 0.06. */
  @Test
  void theProjectionsReproduceTheirTable() {
    String[] methods = {"offmc", "onmc-s", "onmc-b"};
    StudyResult result = run("similarity-online", 8, "50", methods);
    for (String method : methods) {
      StudyResult.Row row = result.row("50", method, "error");
      assertThat(row.mean()).isCloseTo(row.published().orElseThrow(), within(0.06));
    }
  }

  @Test
  void looPrefersTheTrueLikelihood() {
    for (String setting : List.of("gaussian", "student-t")) {
      assertThat(run("loo-likelihood", 1, setting, "loo").row(setting, "loo", "lead").mean())
          .isPositive();
    }
  }
}
