package org.rankwise.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.input.InputFile;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Design;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Models;
import org.rankwise.model.Terms;
import org.rankwise.output.SeenCells;
import org.rankwise.output.memory.SamplingMemory;
import org.rankwise.output.text.NumberText;
import org.rankwise.prior.Parameter;
import org.rankwise.prior.Priors;
import org.rankwise.prior.ScaleLaw;
import org.rankwise.prior.SidePrior;
import org.rankwise.prior.Sides;

class ResultsTest {
  private static final int ROWS = 60;
  private static final Mcmc BRIEF = Mcmc.gibbs().chains(2).warmup(60).draws(60);
  private static final List<String> IDS = IntStream.range(0, ROWS).mapToObj(i -> "r" + i).toList();
  private static final List<String> SITES =
      IntStream.range(0, ROWS).mapToObj(i -> List.of("=a", "<b>", "c,d").get(i % 3)).toList();

  @TempDir Path folder;

  private static Table table(DoubleUnaryOperator recorded, String... columns) {
    Random random = new Random(columns[0].hashCode());
    DMatrixRMaj cells = new DMatrixRMaj(ROWS, columns.length);
    Arrays.setAll(
        cells.data, at -> recorded.applyAsDouble(at / columns.length % 3 + random.nextGaussian()));
    return Table.of(cells).withNames(IDS, List.of(columns));
  }

  private static Model grouped(Table y) {
    return Model.of(y).plus(Terms.intercept()).plus(Terms.groupEffects("site", SITES));
  }

  private List<String> lines(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file));
  }

  @Test
  void groupsHaveTheirOwnTableAndAreNoPredictors() throws IOException {
    Fit fit = BRIEF.fit(grouped(table(value -> value, "y1", "<y2>")));
    Results.of(fit).level(0.5).writeTo(folder);

    Summary effect = fit.term("site").summary(0, 0, 0.5);
    assertThat(lines("groups.csv"))
        .hasSize(7)
        .startsWith("term,group,response,estimate,sd,lower,upper");
    assertThat(lines("groups.csv").get(1))
        .startsWith("site,'=a,y1,")
        .endsWith("," + NumberText.cell(effect.upper()));
    assertThat(lines("parameters.csv"))
        .startsWith("parameter,estimate,sd,lower,upper")
        .map(line -> line.substring(0, line.indexOf(',')))
        .contains("sigma[y1]", "site.scale[y1]", "site.scale[<y2>]");
    assertThat(lines("coefficients.csv")).hasSize(3);
    assertThat(folder.resolve("predictors.csv")).doesNotExist();
    assertThat(Files.readString(folder.resolve("summary.json")))
        .containsPattern("\"rank\" ?: 0")
        .containsPattern("\"seed\" ?: null");
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("Learned parameters", "site.scale[&lt;y2&gt;]")
        .doesNotContain("<h2>Spectrum", "<y2>");
  }

  @Test
  void ordinalColumnsListOnlyTheCutpointsThatTheyHave() throws IOException {
    DMatrixRMaj y =
        table(value -> Math.max(1, Math.min(4, Math.rint(value + 1))), "q1", "y").toMatrix();
    y.set(0, 0, Double.NaN);
    Model model =
        grouped(Table.of(y).withNames(IDS, List.of("q1", "y")))
            .plus(Terms.regression("B", table(value -> value, "x1", "x2"), Priors.factors()))
            .likelihood(
                Likelihoods.byColumn(
                    List.of(Likelihoods.ordinal(1, 2, 3, 4), Likelihoods.gaussian())));
    Fit fit = BRIEF.fit(model);
    Results.of(fit).writeTo(folder);

    assertThat(lines("parameters.csv"))
        .anyMatch(line -> line.startsWith("\"cut[q1,2]\","))
        .noneMatch(line -> line.contains("cut[y") || line.contains("NA"));
    assertThat(lines("predictors.csv")).hasSize(3);
    assertThat(new SeenCells(fit).toCheck(0, 0, 9)).isNaN();
    assertThat(new SeenCells(fit).toCheck(0, 1, 9)).isEqualTo(9);
  }

  @Test
  void censoredCellsAreFilledBeyondTheirLimit() throws IOException {
    Table y = table(value -> Math.max(0.1, value), "y1");
    Model model =
        grouped(y)
            .likelihood(
                Likelihoods.censored(
                    Likelihoods.gaussian(), table(value -> 0.1, "y1"), table(value -> 99, "y1")));
    Results.of(BRIEF.fit(model)).writeTo(folder);

    int[] censored = IntStream.range(0, ROWS).filter(i -> y.get(i, 0) == 0.1).toArray();
    assertThat(censored).isNotEmpty();
    assertThat(lines("imputed.csv")).hasSize(censored.length + 1);
    Table completed = InputFile.of(folder.resolve("completed.csv")).matrix().table();
    assertThat(Arrays.stream(censored).mapToDouble(i -> completed.get(i, 0)))
        .allMatch(fill -> fill < 0.1)
        .anyMatch(fill -> fill < 0);
    assertThat(Files.readString(folder.resolve("summary.json"))).contains("are negative");
    // Copies are censored as the data were, so the pile at the limit is no misfit.
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("No statistic is that extreme");
  }

  @Test
  void fillsBelowALimitOfZeroGetNoWarning() throws IOException {
    Model tobit =
        grouped(table(value -> Math.max(0, value), "y1"))
            .likelihood(
                Likelihoods.censored(
                    Likelihoods.gaussian(), table(value -> 0, "y1"), table(value -> 99, "y1")));
    Results.of(BRIEF.fit(tobit)).writeTo(folder);

    assertThat(lines("imputed.csv")).hasSizeGreaterThan(1);
    assertThat(Files.readString(folder.resolve("summary.json"))).doesNotContain("are negative");
  }

  @Test
  void anOffsetAndColumnDesignsReachTheTablesTheDrawsAndTheChecks() throws IOException {
    Table offset = table(value -> 40 * value, "offset");
    DMatrixRMaj y = table(value -> value, "y1", "y2", "y3").toMatrix();
    Arrays.setAll(y.data, at -> y.data[at] + offset.get(at / 3, 0));
    double hidden = y.get(0, 0);
    y.set(0, 0, Double.NaN);
    List<String> columns = List.of("y1", "y2", "y3");
    Design traits =
        Designs.covariates(
            Table.of(new double[][] {{1}, {0}, {-1}}).withNames(columns, List.of("size")));
    Design x = Designs.covariates(table(value -> value, "x1", "x2"));
    Model model =
        grouped(Table.of(y).withNames(IDS, columns))
            .plus(Terms.offset(offset))
            .plus(Terms.of("corner", x, Priors.normal(), traits))
            .plus(Terms.of("slopes", Designs.identity(), Priors.normal(), traits));
    try (StanDraws draws = StanDraws.in(folder, 2)) {
      Results.of(BRIEF.sink(draws).fit(model)).writeTo(draws);
    }
    assertThat(lines("coefficients.csv")).anyMatch(line -> line.startsWith("x2,size,"));
    // The noise has sd 1, and the offset one of about 50.
    assertThat(InputFile.of(folder.resolve("completed.csv")).matrix().table().get(0, 0))
        .isCloseTo(hidden, within(4.0));
    List<String> draws =
        lines("draws-1.csv").stream().filter(line -> line.charAt(0) != '#').toList();
    assertThat(draws.get(0)).contains("site.3.3", "site_scale.3");
    assertThat(draws.stream().map(line -> line.split(",").length).distinct()).hasSize(1);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("Posterior predictive checks", "corner.scale")
        .doesNotContain("spread is above");
  }

  @Test
  void aBlockWithAValueForEachOfManyRowsIsNamedButNotListed() throws IOException {
    SidePrior byRow =
        new SidePrior() {
          @Override
          public List<Parameter> parameters() {
            return List.of(Parameter.positive("tightness", 1, ScaleLaw.logNormal(0.3)).perRow());
          }

          @Override
          public double precision(int row, double[] values) {
            return values[0];
          }
        };
    Table y = Table.of(Rng.stream(1).normals(1001, 2));
    Model model = Model.of(y).plus(Terms.lowRank("L", Priors.factors(1, byRow, Sides.normal())));
    Results.of(BRIEF.chains(1).warmup(2).draws(4).fit(model)).writeTo(folder);
    assertThat(lines("parameters.csv")).hasSizeBetween(3, 9);
    assertThat(Files.readString(folder.resolve("summary.json")))
        .containsSubsequence("unlisted_parameters", "L.rows.tightness");
    assertThat(Files.readString(folder.resolve("report.html"))).contains("L.rows.tightness");
  }

  @Test
  void drawsJoinTheResultsOrLeaveNothing() throws IOException {
    Model model = Models.completion(table(value -> value, "y1", "y2", "y3"));
    Path failed = folder.resolve("failed");
    try (StanDraws draws = StanDraws.in(failed, 1)) {
      assertThatThrownBy(() -> BRIEF.sink(draws).fit(model)).hasMessageContaining("1 chain");
    }
    assertThat(failed).doesNotExist();

    try (StanDraws draws = StanDraws.in(folder, 2)) {
      Results results = Results.of(BRIEF.sink(draws).fit(model));
      assertThat(results.writeTo(draws)).contains("draws-2.csv", "completed.csv", "fit.rankwise");
      assertThatThrownBy(() -> results.writeTo(draws)).hasMessageContaining("one run");
    }
    assertThat(lines("draws-2.csv")).contains("# num_samples = 60");
  }

  @Test
  void memoryFollowsTheGroupsAndNotRowsTimesGroups() {
    Model plain = Model.of(table(value -> value, "y1")).plus(Terms.intercept());
    double more =
        SamplingMemory.bytes(plain.plus(Terms.groupEffects("id", IDS)), 1, 1)
            - SamplingMemory.bytes(plain, 1, 1);
    assertThat(more).isBetween(8.0 * ROWS, 8.0 * ROWS * 10);
  }
}
