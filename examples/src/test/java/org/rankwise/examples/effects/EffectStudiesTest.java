package org.rankwise.examples.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.examples.Trials.run;

import org.junit.jupiter.api.Test;
import org.rankwise.study.StudyResult;

class EffectStudiesTest {

  @Test
  void oneTrueModelIsEnoughAndNoneIsNot() {
    StudyResult result = run("spillover", 4, "S3", "dr-tf", "dr-ft", "dr-ff");
    // One replicate's sd is at most 0.05, and 0.075 with both models false.
    assertThat(result.row("S3", "dr-tf", "direct-bias").mean()).isCloseTo(0, within(0.1));
    assertThat(result.row("S3", "dr-ft", "direct-bias").mean()).isCloseTo(0, within(0.1));
    assertThat(result.row("S3", "dr-ff", "direct-bias").mean()).isGreaterThan(0.13);
  }

  @Test
  void debiasingReproducesTheErrorAndCovers() {
    StudyResult result = run("debiased", 2, "factor", "debiased");
    // One replicate's sds are 0.006 and 0.008.
    assertThat(result.row("factor", "debiased", "error").mean()).isCloseTo(0.2054, within(0.017));
    assertThat(result.row("factor", "debiased", "cell-coverage").mean())
        .isCloseTo(0.95, within(0.023));
    assertThat(
            run("debiased", 1, "effects-3", "debiased")
                .row("effects-3", "debiased", "cell-coverage")
                .mean())
        .isCloseTo(0.95, within(0.032));
  }

  @Test
  void theDefaultAlphaIntervalsCoverWhereThePublishedOnesDoNot() {
    StudyResult result = run("debiased-alphas", 4, "200x60", "default", "published");
    double coverage = result.row("200x60", "default", "coverage").mean();
    assertThat(coverage).isCloseTo(0.95, within(0.04));
    assertThat(result.row("200x60", "published", "coverage").mean()).isLessThan(coverage - 0.03);
  }
}
