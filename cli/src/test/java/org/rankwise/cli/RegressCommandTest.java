package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegressCommandTest {
  private Sample sample;

  @BeforeEach
  void simulate(@TempDir Path folder) {
    sample = new Sample(folder);
  }

  @Test
  void recoversTheCoefficientsWithNoOptions() throws IOException {
    Run run = sample.regress("--strict").succeeded();
    assertThat(run.summary().get("method").asText()).isEqualTo("gibbs");
    assertThat(run.summary().get("rank").asInt()).isEqualTo(1);
    assertThat(run.summary().get("converged").asBoolean()).isTrue();
    assertThat(run.summary().at("/versions/rankwise").asText()).matches("\\d.*");
    assertThat(run.out()).contains("converged", "rank: 1");
    assertThat(run.err()).isEmpty();
    Map<String, double[]> coefficients = run.estimates("coefficients.csv");
    assertThat(coefficients).hasSize(16);
    // Least squares has a standard error near 0.02 here.
    for (int j = 1; j <= 4; j++) {
      assertThat(coefficients.get("(Intercept),y" + j)[0]).isCloseTo(10 * j, within(0.08));
      for (int k = 1; k <= 3; k++) {
        assertThat(coefficients.get("x" + k + ",y" + j)[0])
            .isCloseTo(Sample.LEFT[k - 1] * Sample.RIGHT[j - 1], within(0.08));
      }
    }
  }

  @Test
  void completesTheMatrixAndLeavesObservedCellsAlone() throws IOException {
    Run run = sample.briefly("").succeeded();
    Map<String, double[]> imputed = run.estimates("imputed.csv");
    assertThat(imputed).hasSize(20);
    List<String> completed = run.lines("completed.csv");
    assertThat(completed).hasSize(Sample.ROWS + 1).startsWith("id,y1,y2,y3,y4");
    for (int i = 1; i <= Sample.ROWS; i++) {
      for (int j = 1; j <= 4; j++) {
        String given = sample.y.get(i).get(j);
        double expected =
            given.equals("NA") ? imputed.get("r" + i + ",y" + j)[0] : Double.parseDouble(given);
        assertThat(Double.parseDouble(completed.get(i).split(",")[j])).isEqualTo(expected);
      }
    }
  }

  @Test
  void drawFilesOfNutsStateTheTreeDepthsLimit() throws IOException {
    Run run = sample.briefly("--save-draws --method nuts").succeeded();
    assertThat(run.lines("draws-1.csv")).contains("# method = sample", "# max_depth = 10");
  }

  @Test
  void drawFilesFollowStansLayoutWhateverTheThreads() throws IOException {
    Run run = sample.briefly("--save-draws --threads 1").succeeded();
    List<String> lines = run.lines("draws-2.csv");
    assertThat(lines)
        .startsWith(
            "# id = 2",
            "# num_samples = 100",
            "# num_warmup = 100",
            "# save_warmup = 0",
            "# thin = 1",
            "# method = sample",
            "# model = rankwise");
    assertThat(String.join("\n", lines.subList(lines.size() - 3, lines.size())))
        .matches(
            "#  Elapsed Time: [\\d.]+ seconds \\(Warm-up\\)\n#  [\\d.]+ seconds \\(Sampling\\)\n#  [\\d.]+ seconds \\(Total\\)");
    List<String> rows = lines.stream().filter(line -> !line.startsWith("#")).toList();
    assertThat(rows).hasSize(101).allMatch(row -> row.split(",").length == 23);
    assertThat(rows.get(0))
        .startsWith("lp__,intercept.1,")
        .contains(",B.1.1,B.2.1,B.3.1,B.1.2,")
        .endsWith(",sigma.4,B_prior_scale,L_prior_scale");
    int column = List.of(rows.get(0).split(",")).indexOf("B.2.4");
    assertThat(Double.parseDouble(rows.get(100).split(",")[column])).isCloseTo(-3, within(0.2));

    List<String> imputed = run.lines("imputed.csv");
    Run parallel = sample.briefly("--save-draws --threads 2").succeeded();
    assertThat(parallel.lines("draws-2.csv")).containsSequence(rows);
    assertThat(parallel.lines("imputed.csv")).isEqualTo(imputed);
  }

  @ParameterizedTest
  @CsvSource({
    "--tau2 10 --latent 0 --method mala, mala, spectral",
    "--prior normal --latent 1 --method lmc --noise shared, lmc, one learned variance",
    "--df 7 --rank 1 --no-standardize, gibbs, 7",
    "--rate 2 --backend java, gibbs, variance 0.25",
    "--no-intercept --prior normal --latent 0, gibbs, response; B ~",
    "--likelihood quasi --clip 90 --prior normal --latent 0, nuts, 90",
    "--noise-variance 0.01, gibbs, variance 0.01"
  })
  void optionsReachTheModel(String options, String method, String model) throws IOException {
    Run run = sample.briefly(options).succeeded();
    assertThat(run.summary().get("method").asText()).isEqualTo(method);
    assertThat(run.summary().get("model").asText()).contains(model);
  }

  @ParameterizedTest
  @CsvSource({
    "--tau2 1 --prior normal, --tau2 applies only",
    "--tau2 1 --rank 2, --rank applies only",
    "--tau2 -1, --tau2",
    "--rank 4, rank at most 3",
    "--likelihood gaussian --df 3, --df applies only",
    "--noise shared --noise-variance 1, --noise applies only",
    "--clip 90 --method gibbs, nuts",
    "--draws 10 --max-draws 20, --max-draws",
    "--step-size 0.1, Gibbs cannot use",
    "--method magic, gibbs",
    "--level 95, --level",
    "--chains 0, --chains",
    "--seed one, --seed",
    "--colour, --help",
    "--chain 2, Did you mean --chains",
    "--method vb --resume, --resume applies only",
    "--method vb --folds 3, --folds applies only"
  })
  void refusesAnOptionThatCannotApply(String options, String message) throws IOException {
    Run run = sample.regress(options);
    run.refused(message);
    assertThat(run.folder()).doesNotExist();
  }

  @Test
  void aShortRunWarnsAndFailsOnlyUnderStrict() throws IOException {
    Run run = sample.regress("--draws 2 --quiet").succeeded();
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("warning: ");
    assertThat(run.summary().get("max_rhat").isNull()).isTrue();
    assertThat(sample.regress("--draws 2 --strict").status()).isEqualTo(3);
  }

  @Test
  void locatesAStrayWord() throws IOException {
    sample.y.get(5).set(2, "high");
    sample.regress("").refused("y.csv", "line 6", "'y2'", "'high'");
  }
}
