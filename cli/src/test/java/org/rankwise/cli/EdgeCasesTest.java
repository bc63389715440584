package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.cli.job.ExitStatus;
import org.rankwise.dataset.RegressionData;
import org.rankwise.input.InputFile;

/** Awkward files, from the command line to the results. */
class EdgeCasesTest {
  private Sample sample;

  @BeforeEach
  void simulate(@TempDir Path folder) {
    sample = new Sample(folder);
  }

  @Test
  void rowsAreJoinedByNameWhateverTheirOrder() throws IOException {
    List<String> expected = sample.briefly("").succeeded().lines("imputed.csv");
    Collections.shuffle(sample.x.subList(1, sample.x.size()), new Random(1));
    assertThat(sample.briefly("").succeeded().lines("imputed.csv")).isEqualTo(expected);
  }

  @Test
  void filesWithoutLabelsPairByPositionAndComeBackWithoutLabels() throws IOException {
    List<String> named = sample.briefly("").succeeded().lines("completed.csv");
    for (List<List<String>> grid : List.of(sample.x, sample.y)) {
      grid.remove(0);
      grid.forEach(row -> row.remove(0));
    }
    assertThat(sample.briefly("").succeeded().lines("completed.csv"))
        .isEqualTo(
            named.stream().skip(1).map(line -> line.substring(line.indexOf(',') + 1)).toList());
    sample.y.remove(0);
    sample.briefly("").refused("40 x 3", "39 x 4", "transpose");
  }

  @Test
  void rowsInOnlyOneFileAreNeverDroppedSilently() throws IOException {
    sample.y.remove(7);
    Run run = sample.briefly("--quiet").succeeded();
    assertThat(run.err()).contains("only predictors", "'r7'");
    assertThat(run.summary().get("warnings").toString()).contains("only predictors");
    assertThat(run.estimates("imputed.csv")).containsKeys("r7,y1", "r7,y4");
    sample.x.remove(3);
    sample.briefly("").refused("no predictors", "'r3'");
    sample.x.stream().skip(1).forEach(row -> row.set(0, "other" + row.get(0)));
    sample.briefly("").refused("no row name is in both", "39 x 3", "39 x 4");
  }

  @Test
  void largeGappedNumbersJoinFilesAndComeBackUnchanged() throws IOException {
    for (List<List<String>> grid : List.of(sample.x, sample.y)) {
      grid.forEach(
          row -> row.set(0, row.get(0).replace("id", "plate").replace("r", "0099999999999999999")));
    }
    assertThat(sample.briefly("").succeeded().estimates("imputed.csv"))
        .containsKey("00999999999999999991,y1");
  }

  @Test
  void formulasStayTextAndStillMatchWhenReadBack() throws IOException {
    sample.x.get(1).set(0, "=SUM(A1)");
    sample.y.get(1).set(0, "=SUM(A1)");
    sample.y.get(0).set(1, "@日本");
    Run run = sample.briefly("").succeeded();
    assertThat(run.estimates("imputed.csv")).containsKey("'=SUM(A1),'@日本");
    List<String> completed = run.lines("completed.csv");
    sample.y.clear();
    completed.forEach(line -> sample.y.add(List.of(line.split(","))));
    Run again = sample.briefly("").succeeded();
    assertThat(again.lines("completed.csv")).isEqualTo(completed);
    assertThat(again.lines("imputed.csv")).hasSize(1);
  }

  @Test
  void emptyAndConstantColumnsAreKeptAndNamed() throws IOException {
    for (int i = 1; i <= Sample.ROWS; i++) {
      sample.y.get(i).set(1, "");
      sample.y.get(i).set(2, "0");
      sample.x.get(i).set(3, "5");
    }
    Run run = sample.briefly("").succeeded();
    assertThat(run.err()).contains("'y1'", "'y2'", "'x3'");
    assertThat(run.estimates("imputed.csv").keySet())
        .contains("r40,y1")
        .noneMatch(cell -> cell.endsWith("y2"));
    assertThat(run.lines("completed.csv")).noneMatch(line -> line.contains("NA"));
  }

  @Test
  void aTextPredictorsEffectIsRecovered() throws IOException {
    sample.x.get(0).add("site");
    for (int i = 1; i <= Sample.ROWS; i++) {
      sample.x.get(i).add(i % 3 == 0 ? "south" : "north");
      sample.y.get(i).set(1, Double.toString((i % 3 == 0 ? 7 : 2) + 0.1 * Math.sin(i)));
    }
    Run run = sample.briefly("").succeeded();
    assertThat(run.out()).contains("'site' became the indicators 'site=south'");
    assertThat(run.estimates("coefficients.csv").get("site=south,y1")[0])
        .isCloseTo(5, within(0.15));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6})
  void rescalingTheDataRescalesTheAnswer(double factor) throws IOException {
    Map<String, double[]> before = sample.briefly("").succeeded().estimates("imputed.csv");
    for (List<String> row : sample.y.subList(1, sample.y.size())) {
      row.subList(1, row.size())
          .replaceAll(
              cell ->
                  cell.equals("NA") ? cell : Double.toString(factor * Double.parseDouble(cell)));
    }
    Run run = sample.briefly("").succeeded();
    assertThat(run.summary().get("rank").asInt()).isEqualTo(1);
    // Rounding may part the chains, so they agree within Monte Carlo error: well under half an sd.
    run.estimates("imputed.csv")
        .forEach(
            (cell, after) -> {
              assertThat(after[0] / factor)
                  .isCloseTo(before.get(cell)[0], within(before.get(cell)[1] / 2));
              assertThat(after[1] / factor).isCloseTo(before.get(cell)[1], withinPercentage(25));
            });
  }

  @Test
  void oneResponseAndMorePredictorsThanRowsAreOrdinary() throws IOException {
    sample.x.subList(3, sample.x.size()).clear();
    sample.y.subList(3, sample.y.size()).clear();
    sample.y.forEach(row -> row.subList(1, 4).clear());
    assertThat(sample.briefly("").succeeded().estimates("coefficients.csv"))
        .containsOnlyKeys("(Intercept),y4", "x1,y4", "x2,y4", "x3,y4");
  }

  @ParameterizedTest
  @CsvSource({
    "x, 2, NA, 'x.csv, line 10, column ''x2'': the predictor is missing'",
    "x, 2, tall, 'x.csv, line 10, column ''x2'': ''tall'' is not a number'",
    "y, 3, -Inf, 'y.csv, line 10, column ''y3'': ''-Inf'' is infinite'",
    "y, 0, r2, also on line 3",
    "x, 0, r2, also on line 3"
  })
  void aBadCellIsLocated(String file, int field, String value, String message) throws IOException {
    (file.equals("x") ? sample.x : sample.y).get(9).set(field, value);
    sample.briefly("").refused(message);
  }

  @Test
  void nothingObservedIsRefused() throws IOException {
    sample.y.stream().skip(1).forEach(row -> Collections.fill(row.subList(1, 5), "NA"));
    sample.briefly("").refused("No response is observed");
  }

  @Test
  void anInputOptionCanBeAimedAtOneFile() throws IOException {
    sample.y.get(7).set(1, "-999");
    Run run = sample.briefly("--missing y=-999 --ignore x=x2 --separator comma").succeeded();
    assertThat(run.estimates("imputed.csv")).containsKey("r7,y1");
    assertThat(run.estimates("coefficients.csv")).containsKey("x1,y1").doesNotContainKey("x2,y1");
    sample.briefly("--sheet y=Data").refused("y.csv", "--sheet does not apply");
    sample.briefly("--missing Y=-999").refused("--missing", "x, y");
    sample.briefly("--skip 1 --skip 2").refused("--skip is given twice");
    sample.briefly("--ignore x=x2,x4").refused("named 'x4'");
    sample.briefly("--encoding klingon").refused("--encoding");
  }

  @Test
  void aJobTooLargeForTheHeapIsRefusedAtOnce() throws IOException {
    sample.regress("--chains 100000000").refused("MB of memory", "JAVA_OPTS=-Xmx");
    StringWriter err = new StringWriter();
    assertThat(ExitStatus.of(new OutOfMemoryError(), new PrintWriter(err))).isEqualTo(1);
    assertThat(err.toString()).hasLineCount(1).contains("ran out of memory");
  }

  @Test
  void resultsAreReplacedAsASetAndOtherFilesAreLeft() throws IOException {
    Path out = sample.briefly("--save-draws").succeeded().folder();
    Files.writeString(out.resolve("notes.txt"), "mine");
    sample.briefly("--rank 9").refused("rank");
    assertThat(out.resolve("draws-1.csv")).exists();
    sample.briefly("").succeeded();
    assertThat(out.resolve("draws-1.csv")).doesNotExist();
    assertThat(out.resolve("notes.txt")).hasContent("mine");
    Files.writeString(out.resolve("completed.csv"), "edited");
    sample.briefly("").refused("completed.csv", "--out");
    assertThat(out.resolve("completed.csv")).hasContent("edited");
  }

  @ParameterizedTest
  @CsvSource({
    "yeast,y-holes.csv,542,106,6817",
    "galaxy,y.csv,3438,23,20628",
    "yeast-incomplete,y.csv,1790,113,31594"
  })
  void realDataNeedNoOptions(
      String name, String responses, int rows, int predictors, int observed) {
    Path data = Path.of(System.getProperty("rankwise.shared", ""), "data", name);
    assumeTrue(Files.isDirectory(data));
    RegressionData read =
        InputFile.regression(
            InputFile.of(data.resolve("x.csv")), InputFile.of(data.resolve(responses)));
    assertThat(List.of(read.x().rows(), read.x().columns(), read.y().observations()))
        .containsExactly(rows, predictors, observed);
    assertThat(read.warnings()).isEmpty();
  }
}
