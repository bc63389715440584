package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SparseFamilyTest {
  private Sample sample;

  @BeforeEach
  void simulate(@TempDir Path folder) {
    sample = new Sample(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"srrr --folds 3", "adaptive-srrr --pilot-power 1", "jrrs --procedure together"})
  void recoversTheCoefficientsAndListsThePredictors(String method) throws IOException {
    Run run = sample.regress("--strict --method " + method).succeeded();

    assertThat(run.estimates("coefficients.csv").get("x1,y4")[0]).isCloseTo(6, within(0.1));
    assertThat(run.estimates("coefficients.csv").get("(Intercept),y2")[0])
        .isCloseTo(20, within(0.1));
    assertThat(run.lines("selected.csv"))
        .map(line -> line.split(",")[0])
        .containsExactly("predictor", "x1", "x2", "x3");
  }

  @Test
  void takesAFixedRankAndLambda() throws IOException {
    Run run = sample.regress("--method srrr --rank 2 --lambda 1e6").succeeded();

    assertThat(run.summary().at("/tuning/rank").asInt()).isEqualTo(2);
    assertThat(run.summary().get("rank").asInt()).isZero();
    assertThat(run.lines("selected.csv")).containsExactly("predictor,norm");
  }

  @ParameterizedTest
  @CsvSource({
    "rrr --lambda 1, --lambda",
    "rrr --folds 3, --folds",
    "rrr --rank 4, at most 3",
    "rrr --latent 2, --latent",
    "srrr --prior normal, --prior",
    "srrr --lambda -1, --lambda",
    "srrr --rank 1 --lambda 1 --folds 3, --folds",
    "srrr --procedure together, --procedure",
    "jrrs --complexity 2, --complexity",
    "gibbs --universal, --universal",
    "two-way, missing values",
    "srr, adaptive-srrr"
  })
  void refusesWhatDoesNotApply(String options, String words) throws IOException {
    sample.regress("--method " + options).refused(words);
  }
}
