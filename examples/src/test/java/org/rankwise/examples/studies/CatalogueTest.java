package org.rankwise.examples.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rankwise.examples.Trials.run;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.data.BadInputException;
import org.rankwise.examples.Trials;
import org.rankwise.study.StudyResult;
import org.rankwise.study.StudyResult.Row;

class CatalogueTest {

  /** Allows four standard errors, from the published sd between replicates. */
  private static void assertReproduced(Row row, double sd) {
    assertThat(row.mean())
        .isCloseTo(row.published().orElseThrow(), within(4 * sd / Math.sqrt(row.used())));
  }

  @Test
  void malaReproducesTableOneAndTheDefaultBeatsIt() {
    StudyResult result = run("quasi-bayes-1", 3, "I-50", "mala", "learned-tau", "default");
    Row est = result.row("I-50", "mala", "est");
    assertReproduced(est, 0.051);
    assertReproduced(result.row("I-50", "mala", "pred-paper"), 0.157);
    // A hidden cell costs the noise variance plus the error of its mean; a replicate's sd is 0.1.
    assertThat(result.row("I-50", "mala", "pred").mean()).isCloseTo(1 + est.mean(), within(0.26));
    assertThat(result.row("I-50", "default", "est").mean()).isLessThan(0.6 * est.mean());
    assertThat(result.row("I-50", "learned-tau", "est").mean()).isLessThan(0.6 * est.mean());
  }

  @Test
  void studentNoiseBeatsThePublishedBestUnderHeavyTails() {
    assertThat(
            run("quasi-bayes-4", 2, "IV-50", "default-t").row("IV-50", "default-t", "est").mean())
        .isLessThan(0.681);
  }

  @Test
  void temperingMovesCoverageAsPublished() {
    StudyResult result = run("quasi-bayes-tempering", 1, "III-50", "mala-n", "mala-n/8");
    assertReproduced(result.row("III-50", "mala-n", "coverage"), 0.041);
    assertThat(result.row("III-50", "mala-n/8", "coverage").mean()).isGreaterThan(0.99);
  }

  @Test
  void galaxyPredictionIsNearThePublishedError() {
    assumeTrue(Files.isDirectory(Trials.DATA.resolve("galaxy")));
    StudyResult result = run("quasi-bayes-galaxy", 1, "galaxy-50", "learned-tau");
    // With 1700 rows a response the prior matters little, so MALA's figure and its sd apply.
    assertThat(result.row("galaxy-50", "learned-tau", "pred").mean())
        .isCloseTo(0.673, within(4 * 0.049));
  }

  @Test
  void evbIsNearTheOracleAndBeatsBothThresholds() {
    StudyResult result = run("linked-single", 2, "mixed", "evb", "hard", "soft");
    double evb = result.row("mixed", "evb", "onse").mean();
    // No rescaling of the singular values can beat the oracle's.
    assertThat(evb).isBetween(1.0, 1.1);
    assertThat(result.row("mixed", "hard", "onse").mean()).isGreaterThan(evb);
    assertThat(result.row("mixed", "soft", "onse").mean()).isGreaterThan(evb);
  }

  @Test
  void sharedModulesImputeWholeLinesAndSeparateFitsCannot() {
    StudyResult result = run("linked-grid", 1, "lines", "ev-bidifac", "evb-separate");
    assertThat(result.row("lines", "evb-separate", "rse").mean()).isCloseTo(1, within(1e-9));
    assertThat(result.row("lines", "ev-bidifac", "rse").mean()).isLessThan(0.5);
    assertThat(result.row("lines", "ev-bidifac", "turned-on").mean()).isZero();
  }

  @Test
  void augmentedRegressionReproducesItsTable() {
    StudyResult result = run("augmented-rrr", 5, "rank5-1-1", "arrr");
    // Fifty replicates gave an sd of about 0.012 for both.
    assertReproduced(result.row("rank5-1-1", "arrr", "B"), 0.012);
    assertReproduced(result.row("rank5-1-1", "arrr", "L"), 0.012);
  }

  @Test
  void absentDataAndUnknownNamesAreRefused(@TempDir Path empty) {
    assertThatThrownBy(() -> Catalogue.study("quasi-bayes-galaxy", empty))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(empty.resolve("galaxy").resolve("x.csv").toString());
    assertThatThrownBy(() -> Catalogue.study("quasi", empty))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("quasi-bayes-1");
    assertThat(Catalogue.entries()).extracting(Catalogue.Entry::name).doesNotHaveDuplicates();
  }
}
