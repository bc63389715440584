package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.data.Table;
import org.rankwise.input.InputFile;

class DebiasedAndTwoStepCommandTest {
  private static final Path DATA = Path.of(System.getProperty("rankwise.root"), "examples/data");
  private static final Path RETURNS = DATA.resolve("returns.csv");

  @TempDir Path folder;

  private Run run(Path file, String options, String... more) {
    List<String> args = new ArrayList<>(List.of("complete", file.toString()));
    args.addAll(List.of(options.split(" ")));
    args.addAll(List.of(more));
    return Run.of(folder.resolve("out"), args);
  }

  @Test
  void debiasedWritesMeansThatAgreeAndFindsThePlantedAlphas() throws IOException {
    Run run =
        run(
                RETURNS,
                "--method debiased --block-mean a3:m2..m3 --block-mean :m7 --alpha-test positive")
            .succeeded();
    Map<String, double[]> cells = run.estimates("cells.csv");
    Map<String, double[]> blocks = run.estimates("block-means.csv");
    assertThat(run.summary().get("rank").asInt()).isBetween(2, 3);
    assertThat(blocks.get("a3,m2..m3")[0])
        .isCloseTo((cells.get("a3,m2")[0] + cells.get("a3,m3")[0]) / 2, within(1e-12));
    assertThat(blocks.get("(all),m7")).isEqualTo(run.estimates("column-means.csv").get("m7"));
    double noise = run.summary().get("tuning").get("noise sd").asDouble();
    assertThat(noise).isCloseTo(1, within(0.1));
    run.estimates("imputed.csv")
        .forEach(
            (cell, found) ->
                assertThat(found[1])
                    .isCloseTo(Math.hypot(noise, cells.get(cell)[1]), within(1e-9)));
    assertThat(run.lines("alphas.csv").stream().filter(line -> line.endsWith(",1")))
        .hasSize(run.summary().get("discoveries").asInt())
        .hasSizeGreaterThan(2)
        .allMatch(line -> line.matches("a\\d?1,.*"));
    assertThat(run.out()).contains("without its intervals");
    assertThat(String.join("", run.lines("report.html")))
        .contains("Alphas")
        .doesNotContain("with no intervals");
  }

  @Test
  void aLongFilesPeriodsAreSortedSoThatOnlyTrueAdoptionIsRefused() throws IOException {
    List<String> lines = new ArrayList<>(List.of("asset,month,value"));
    Table wide = InputFile.of(RETURNS).matrix().table();
    wide.forEach((i, t, value) -> lines.add("a" + i + ",m" + (t + 1) + "," + value));
    Path file = Files.write(folder.resolve("long.csv"), lines);
    assertThat(
            run(file, "--long --method debiased")
                .succeeded()
                .estimates("column-means.csv")
                .keySet())
        .containsExactlyElementsOf(wide.columnNames());
    lines.removeIf(line -> line.matches("a1?\\d,m[5-8]\\d,.*"));
    run(Files.write(file, lines), "--long --method debiased")
        .refused("adoption", "at random over time");
  }

  @Test
  void twoStepReadsBothFilesOfCovariatesAndItsFitPredicts() throws IOException {
    Run run =
        run(
                DATA.resolve("visits.csv"),
                "--method two-step --covariate-lambda 0.01 --lambda 0.005 --row-covariates",
                DATA.resolve("visits-rows.csv").toString(),
                "--column-covariates",
                DATA.resolve("visits-columns.csv").toString())
            .succeeded();
    assertThat(run.lines("covariates.csv")).hasSize(37).anyMatch(line -> line.startsWith("x5,z5,"));
    assertThat(run.summary().get("rank").asInt()).isPositive();
    Map.Entry<String, double[]> hole = run.estimates("imputed.csv").entrySet().iterator().next();
    Path cells = Files.write(folder.resolve("cells.csv"), List.of("row,column", hole.getKey()));
    Path predicted = folder.resolve("predicted.csv");
    Run.of(predicted, List.of("predict", run.folder().toString(), "--cells", cells.toString()))
        .succeeded();
    assertThat(Double.parseDouble(Files.readAllLines(predicted).get(1).split(",", -1)[2]))
        .isCloseTo(hole.getValue()[0], within(1e-5));
  }

  @Test
  void optionsThatCannotApplyAreRefused() {
    run(RETURNS, "--method debiased --block-mean a1:m99").refused("--block", "m99");
    run(RETURNS, "--method debiased --fdr 0.1").refused("--fdr", "--alpha-test");
    run(RETURNS, "--method debiased --noise-variance 1").refused("--noise-variance");
    run(RETURNS, "--method debiased --model ratings").refused("--model");
    run(RETURNS, "--method soft-impute --block-mean a1:").refused("--block", "debiased");
    run(RETURNS, "--method two-step --row-covariates", DATA.resolve("visits-rows.csv").toString())
        .refused("row 'a1'");
  }
}
