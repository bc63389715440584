package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.saved.SavedFit;

/** Binary, count and mixed columns, and cell weights, through the commands. */
class DiscreteCommandTest {
  private static final Path DATA = Path.of(System.getProperty("rankwise.root"), "examples", "data");
  private static final String MIXED =
      "--likelihood q1..q6=bernoulli --likelihood visits,calls=negative-binomial --likelihood orders=poisson --likelihood quiz=binomial:10 ";
  private static final String BRIEF = "--chains 1 --warmup 40 --draws 60";

  @TempDir Path folder;

  private Run run(String name, String file, String options) {
    return Run.of(
        folder.resolve(name),
        Stream.concat(
                Stream.of("complete", DATA.resolve(file).toString()),
                Stream.of(options.split(" ")).map(word -> word.replace("@", folder + "/")))
            .toList());
  }

  @Test
  void predictionsRespectEachColumnsSupportBeforeAndAfterSaving() throws IOException {
    Run fit = run("fit", "survey.csv", MIXED + BRIEF + " --loo").succeeded();
    assertThat(fit.summary().get("method").asText()).isEqualTo("gibbs");
    assertThat(fit.lines("dispersion.csv")).hasSize(3);
    Path rows =
        Files.writeString(
            folder.resolve("new.csv"), "id,q1,q2,visits,quiz,height\nnew,1,NA,12,NA,181.5\n");
    Run.of(
            folder.resolve("fit/new.csv"),
            List.of("predict", fit.folder().toString(), "--rows", rows.toString()))
        .succeeded();
    Map<String, double[]> all = fit.estimates("imputed.csv");
    all.putAll(fit.estimates("new.csv"));
    assertThat(all).containsKeys("new,q2", "new,quiz", "new,orders");
    all.forEach(
        (cell, summary) -> {
          if (cell.matches(".*,(height|income)")) {
            assertThat(summary[0]).as(cell).isBetween(130.0, 210.0);
          } else {
            double most = cell.matches(".*,q\\d") ? 1 : cell.endsWith("quiz") ? 10 : 1000;
            assertThat(summary[0]).as(cell).isStrictlyBetween(0.0, most);
            assertThat(List.of(summary[2], summary[3]))
                .as(cell)
                .allMatch(end -> end == Math.rint(end) && end >= 0 && end <= most);
          }
        });
  }

  @Test
  void mapTunesItselfOnMixedColumns() throws IOException {
    Run fit = run("map", "survey.csv", MIXED + "--method map --folds 2").succeeded();
    assertThat(fit.summary().get("converged").asBoolean()).isTrue();
    assertThat(fit.summary().get("tuning").get("lambda").asDouble()).isBetween(0.2, 1.1);
    assertThat(fit.summary().get("rank").asInt()).isPositive();
  }

  @Test
  void estimatedWeightsLowerTheMeanAndCanBeGivenBack() throws IOException {
    Run estimated = run("one", "ratings.csv", "--long --weights estimate --method vb").succeeded();
    double[] means =
        Stream.of(estimated.lines("averages.csv").get(1).split(","))
            .skip(1)
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(means[2]).isStrictlyBetween(2.9, means[0]);
    Run given =
        run("two", "ratings.csv", "--long --propensities @one/propensities.csv --method vb")
            .succeeded();
    assertThat(given.lines("averages.csv").get(1).substring(0, 9))
        .isEqualTo(estimated.lines("averages.csv").get(1).substring(0, 9));
    Model saved = SavedFit.open(given.folder()).fit().model();
    Table first = SavedFit.open(estimated.folder()).fit().model().weights().orElseThrow();
    saved
        .weights()
        .orElseThrow()
        .forEach((i, j, weight) -> assertThat(weight).isCloseTo(first.get(i, j), within(1e-4)));
  }

  @Test
  void anOptionForReadingCanSingleOutTheWeights() throws IOException {
    List<String> lines = new ArrayList<>(List.of("Weights from the spring survey"));
    lines.addAll(Files.readAllLines(DATA.resolve("ratings.csv")));
    Files.write(
        folder.resolve("w.csv"), lines.stream().map(line -> line.replace(',', ';')).toList());
    String options = "--long --method soft-impute --lambda 6 --weights @w.csv";
    Run fit =
        run("w", "ratings.csv", options + " --skip weights=1 --separator weights=semicolon")
            .succeeded();
    assertThat(fit.summary().get("input").toString())
        .contains("the " + (lines.size() - 2) + " observations count as");
  }

  @Test
  void aFileOfEqualWeightsInAnyOrderChangesNothing() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(DATA.resolve("ratings.csv")));
    Collections.reverse(lines.subList(1, lines.size()));
    Files.write(
        folder.resolve("w.csv"), lines.stream().map(line -> line.replaceAll("\\d$", "7")).toList());
    String options = "--long --method soft-impute --lambda 6";
    assertThat(
            run("w", "ratings.csv", options + " --weights @w.csv")
                .succeeded()
                .summary()
                .get("objective")
                .asDouble())
        .isCloseTo(
            run("plain", "ratings.csv", options).succeeded().summary().get("objective").asDouble(),
            within(1e-6));
    lines.set(1, lines.get(1).replaceAll("\\d$", "0"));
    Files.write(folder.resolve("w.csv"), lines);
    run("zero", "ratings.csv", options + " --weights @w.csv")
        .refused("weight of row 'u100'", "is 0.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--likelihood bernoulli | column 'visits'",
        "--likelihood quiz=binomial | number of trials",
        "--likelihood quiz=binomial:3 | binomial with 3 trials",
        "--likelihood q0=poisson | no column 'q0'",
        "--likelihood q1=bernoulli --dispersion 1 | --dispersion applies only",
        "--likelihood q1=bernoulli --method vb | Engines that can: gibbs",
        "--likelihood q1=bernoulli --method soft-impute | needs Gaussian noise",
        "--weights estimate --method evb | cannot honour cell weights",
        "--radius 2 | --radius applies only",
        "--weights estimate --propensity-model logistic | need --row-features"
      })
  void refusals(String options, String words) {
    run("refused", "survey.csv", options).refused(words);
  }
}
