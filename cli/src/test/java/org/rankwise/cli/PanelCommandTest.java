package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.saved.SavedFit;
import org.rankwise.saved.SavedPanelFit;

@SuppressWarnings("NullAway.Init") // JUnit fills the folder.
class PanelCommandTest {
  private static final Path SAMPLE =
      Path.of(System.getProperty("rankwise.root"), "examples", "data", "panel.csv");

  @TempDir Path folder;

  private Run panel(Path file, String options) {
    String common = "--unit store --time year --outcome sales --treated programme ";
    return Run.of(
        folder.resolve("out"),
        Stream.concat(Stream.of("panel", file.toString()), Stream.of((common + options).split(" ")))
            .toList());
  }

  private Path edited(UnaryOperator<String> change) throws IOException {
    return Files.write(
        folder.resolve("edited.csv"), Files.readAllLines(SAMPLE).stream().map(change).toList());
  }

  @Test
  void theDefaultFindsTheSamplesEffectAndWritesEveryFile() throws IOException {
    Run run =
        panel(SAMPLE, "--covariates price --placebos 2 --save-draws --chains 2 --draws 200")
            .succeeded();
    JsonNode summary = run.summary();
    assertThat(summary.get("method").asText()).isEqualTo("gibbs");
    assertThat(5.0)
        .isBetween(summary.at("/att/lower").asDouble(), summary.at("/att/upper").asDouble());
    assertThat(summary.at("/att/lower").asDouble()).isGreaterThan(2);
    assertThat(run.estimates("coefficients.csv").get("price,sales")[0]).isCloseTo(-2, within(0.2));
    assertThat(run.lines("effects-by-unit.csv"))
        .hasSize(7)
        .first()
        .isEqualTo("unit,periods,observed,estimate,sd,lower,upper");
    assertThat(run.lines("effects-by-period.csv")).hasSize(9);
    assertThat(run.lines("effects-by-event-time.csv")).anyMatch(line -> line.startsWith("7,2,"));
    assertThat(run.lines("counterfactual.csv")).anyMatch(line -> line.startsWith("s01,2013,0,1,"));
    assertThat(run.lines("placebos.csv")).hasSize(4).last().asString().startsWith("time,");
    assertThat(run.lines("draws-2.csv"))
        .filteredOn(line -> !line.startsWith("#"))
        .hasSize(summary.get("draws").asInt() + 1)
        .first()
        .asString()
        .startsWith("lp__,att,");
    assertThat(String.join("", run.lines("report.html")))
        .contains("<figcaption>s01</figcaption>", "Placebos in space", "Mixing");
    assertThat(SavedPanelFit.open(run.folder()).att(0.95).lower())
        .isCloseTo(summary.at("/att/lower").asDouble(), within(1e-4));
    Path cells = Files.writeString(folder.resolve("cells.csv"), "row,column\ns01,2013\n");
    Run.of(
            folder.resolve("cells-out.csv"),
            List.of("predict", run.folder().toString(), "--cells", cells.toString()))
        .refused("a panel's effects", "counterfactual.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "did,fit.rankwise",
    "nuclear --folds 3,penalty-path.csv",
    "scad --loss half --gamma 5 --rank 1,fit.rankwise",
    "mcp --no-fixed-effects --rank 2,fit.rankwise",
    "farias --rank 2 --covariates price,coefficients.csv",
    "synthetic-control,donor-weights.csv"
  })
  void everyMethodRuns(String method, String file) throws IOException {
    Run run = panel(SAMPLE, "--placebos 2 --method " + method).succeeded();
    assertThat(run.summary().at("/att/estimate").asDouble()).isCloseTo(5, within(3.0));
    assertThat(run.folder().resolve(file)).isNotEmptyFile();
    assertThat(SavedPanelFit.open(run.folder()).method()).isEqualTo(method.split(" ", -1)[0]);
  }

  @Test
  void debiasedFindsEffectsThatVaryAndRefusesAdoption() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("store,year,sales,programme"));
    for (int cell = 0; cell < 40 * 40; cell++) {
      int treated = random.nextInt(2);
      double sales =
          size(cell / 40) * (5 + Math.sin(cell % 40) + 2 * treated) + 0.3 * random.nextGaussian();
      lines.add("s" + cell / 40 + "," + cell % 40 + "," + sales + "," + treated);
    }
    Run run =
        panel(Files.write(folder.resolve("random.csv"), lines), "--method debiased").succeeded();
    Map<String, double[]> cells = run.estimates("effects-by-cell.csv");
    long covered =
        IntStream.range(0, 1600)
            .filter(
                cell -> {
                  double[] effect = cells.get("s" + cell / 40 + "," + cell % 40);
                  return effect[2] < 2 * size(cell / 40) && 2 * size(cell / 40) < effect[3];
                })
            .count();
    assertThat(covered / 1600.0).isBetween(0.88, 0.995);
    assertThat(run.summary().at("/att/estimate").asDouble()).isCloseTo(2 * size(19.5), within(0.1));
    panel(SAMPLE, "--method debiased --quiet").refused("random");
  }

  private static double size(double store) {
    return 1 + store / 40;
  }

  @Test
  void twoStepTakesCovariatesOfUnitsAndOfPeriods() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("store,year,sales,programme,size,boom"));
    for (int cell = 0; cell < 15 * 12; cell++) {
      int treated = cell / 12 < 3 && cell % 12 > 7 ? 1 : 0;
      double boom = Math.sin(cell % 12);
      double sales = 20 * size(cell / 12) * (3 + boom) + 5 * treated + 0.3 * random.nextGaussian();
      lines.add(
          "s%d,%d,%s,%d,%s,%s"
              .formatted(cell / 12, cell % 12, sales, treated, size(cell / 12), boom));
    }
    Run run =
        panel(
                Files.write(folder.resolve("sides.csv"), lines),
                "--method two-step --covariates size,boom --folds 2 --placebos 2")
            .succeeded();
    assertThat(run.summary().at("/att/estimate").asDouble()).isCloseTo(5, within(0.4));
    assertThat(run.summary().at("/placebos/in_space").asInt()).isEqualTo(2);
    assertThat(run.lines("covariates.csv")).anyMatch(line -> line.startsWith("size,boom,"));
    panel(SAMPLE, "--method two-step --covariates price").refused("'price' varies in both");
  }

  @Test
  void theSavedFitHoldsTheCounterfactual() throws IOException {
    Run run = panel(SAMPLE, "--method did --placebos 0").succeeded();
    double written =
        run.estimates("counterfactual.csv").entrySet().stream()
            .filter(line -> line.getKey().startsWith("s01,2020,"))
            .findFirst()
            .orElseThrow()
            .getValue()[0];
    assertThat(
            SavedFit.open(run.folder()).fit().predictCell("s01", "2020", 0.9).summary().estimate())
        .isCloseTo(written, within(1e-6));
    assertThat(run.folder().resolve("placebos.csv")).doesNotExist();
  }

  @Test
  void datesAreOrderedAndCountedInMonths() throws IOException {
    Path dated =
        edited(
            line -> {
              String[] fields = line.split(",", -1);
              if (!fields[0].equals("store")) {
                LocalDate date =
                    LocalDate.of(2020, 1, 1).plusMonths(Integer.parseInt(fields[1]) - 2001);
                fields[1] = "01/" + date.getMonthValue() + "/" + date.getYear();
              }
              return String.join(",", fields).replace("s01", "=<b>");
            });
    List<String> expected =
        panel(SAMPLE, "--method did --placebos 0").lines("effects-by-event-time.csv");
    panel(dated, "--method did").refused("--date-order");
    Run run = panel(dated, "--method did --placebos 0 --date-order dmy").succeeded();
    assertThat(run.lines("effects-by-event-time.csv")).isEqualTo(expected);
    assertThat(run.lines("counterfactual.csv").get(1)).startsWith("'=<b>,2020-01-01,");
    assertThat(String.join("", run.lines("report.html")))
        .contains("months since adoption", "<figcaption>=&lt;b&gt;");
  }

  @Test
  void badFilesAreRefusedWithThePlace() throws IOException {
    panel(edited(line -> line.replace("s01,2002", "s01,2001")), "--quiet")
        .refused("lines 2 and 3", "'s01'");
    panel(edited(line -> line.replaceFirst("(s02,2003.*),0", "$1,2")), "--quiet")
        .refused("edited.csv", "'s02' in period 2003", "1 or 0");
    panel(edited(line -> line.replaceFirst("(s02.*),0", "$1,1")), "--quiet")
        .refused("'s02'", "--min-history");
    panel(SAMPLE, "--covariates cost").refused("cost");
    panel(SAMPLE, "--covariates sales").refused("two roles");
  }

  @ParameterizedTest
  @CsvSource({
    "--method did --chains 2,--chains",
    "--method did --rank 1,--rank",
    "--method scad --save-draws,--save-draws",
    "--method scad --resume,--resume",
    "--method scad --rank 1 --folds 3,--folds",
    "--method nuclear --gamma 3,--gamma",
    "--method synthetic-control --covariates price,covariates",
    "--lambda 1,--lambda",
    "--loss mean,--loss",
    "--rank 20,at most 19",
    "--placebos -1,--placebos",
    "--unlisted zero,--unlisted",
    "--row-names no,--row-names",
    "--checkpoint-every -1,--checkpoint-every",
    "--method vb,synthetic-control"
  })
  void optionsThatCannotBeHonouredAreRefused(String options, String word) {
    panel(SAMPLE, options).refused(word);
  }

  @Test
  void aShortRunIsAWarningOrUnderStrictAFailure() {
    assertThat(panel(SAMPLE, "--draws 20 --warmup 20 --placebos 0").succeeded().err())
        .contains("Not converged");
    assertThat(panel(SAMPLE, "--draws 20 --warmup 20 --placebos 0 --strict").status()).isEqualTo(3);
  }
}
