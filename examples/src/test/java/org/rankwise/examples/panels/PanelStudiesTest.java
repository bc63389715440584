package org.rankwise.examples.panels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rankwise.examples.Trials.run;

import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rankwise.examples.Trials;
import org.rankwise.study.StudyResult;

class PanelStudiesTest {

  @Test
  void theDefaultAndScadBeatDidOnTheSmokingPanel() {
    assumeTrue(Files.isDirectory(Trials.DATA.resolve("prop99")));
    StudyResult result = run("panel-smoking", 4, "block", "default", "scad-rank-1", "did");
    for (String method : List.of("default", "scad-rank-1")) {
      assertThat(result.row("block", method, "rmse").mean())
          .isLessThan(0.85 * result.row("block", "did", "rmse").mean());
    }
    // Placebo did estimates have sd 5.9.
    assertThat(result.row("block", "default", "width").mean()).isBetween(10.0, 2 * 1.96 * 5.9);
  }

  @Test
  void theDefaultRemovesMostOfTheBiasOfConfounding() {
    StudyResult result = run("panel-designs", 3, "confounded", "default", "did");
    assertThat(result.row("confounded", "default", "att-mse").mean())
        .isLessThan(0.3 * result.row("confounded", "did", "att-mse").mean());
  }

  @Test
  void scadRecoversTheMatrixBetterThanTheNuclearNorm() {
    StudyResult result = run("panel-recovery", 1, "controls-80", "scad", "nuclear");
    assertThat(result.row("controls-80", "scad", "mse").mean())
        .isLessThan(result.row("controls-80", "nuclear", "mse").mean());
  }

  @Test
  void theCorrectedVarianceIsTheLarger() {
    StudyResult result = run("panel-variance", 1, "att", "scad-fixed");
    assertThat(result.row("att", "scad-fixed", "v-plus").mean())
        .isGreaterThan(result.row("att", "scad-fixed", "v").mean());
  }
}
