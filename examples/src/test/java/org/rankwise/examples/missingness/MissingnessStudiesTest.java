package org.rankwise.examples.missingness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rankwise.examples.Trials.run;

import org.junit.jupiter.api.Test;
import org.rankwise.study.StudyResult;

class MissingnessStudiesTest {

  @Test
  void snipsRemovesAThirdOfTheBiasAndTheExactSolverBeatsThePublishedError() {
    StudyResult result = run("propensities", 1, "movie-lover", "one-bit", "plain-2");
    assertThat(result.row("movie-lover", "one-bit", "bias-removed").mean()).isGreaterThan(1.0 / 3);
    // The value of an independent implementation of the splitting.
    assertThat(result.row("movie-lover", "plain-2", "mse").mean()).isCloseTo(0.0057, within(0.001));
  }

  @Test
  void bernoulliBeatsTheClippedGaussian() {
    StudyResult result = run("binary", 1, "balanced", "bernoulli", "gaussian-0.02");
    assertThat(result.row("balanced", "bernoulli", "log-loss").mean())
        .isLessThan(result.row("balanced", "gaussian-0.02", "log-loss").mean());
  }
}
