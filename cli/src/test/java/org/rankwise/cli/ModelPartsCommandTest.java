package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Offsets, groups, levels and limits, on one planted truth: 2 + x + site + offset + noise of sd
 * 0.5. Each tolerance is about four standard errors.
 */
class ModelPartsCommandTest {
  private static final int ROWS = 160;
  private static final double[] SITES = {-1.5, 1.5, -0.5, 0.5, -1, 1, 0, 0};
  private static final String BRIEF = " --chains 1 --threads 1 --warmup 60 --draws 60";
  private static final String REGRESS =
      "regress --latent 0 --prior normal --x @x.csv --groups site --offset @offset.csv";

  @TempDir static Path folder;

  @BeforeAll
  static void plant() throws IOException {
    Random random = new Random(15);
    List<String> x = new ArrayList<>();
    List<String> offset = new ArrayList<>();
    StringBuilder y = new StringBuilder("id,a,b");
    StringBuilder limited = new StringBuilder("id,a,b");
    StringBuilder levels = new StringBuilder("id,a,b");
    for (int i = 0; i < ROWS; i++) {
      double predictor = random.nextGaussian();
      double shift = random.nextGaussian();
      x.add("r" + i + "," + predictor + "," + i % SITES.length);
      offset.add("r" + i + "," + shift);
      for (StringBuilder table : List.of(y, limited, levels)) {
        table.append("~r").append(i);
      }
      for (int j = 0; j < 2; j++) {
        double mean = 2 + predictor + SITES[i % SITES.length] + shift;
        double value = mean + 0.5 * random.nextGaussian();
        double limit = 1 + i % 2;
        y.append(',').append(value);
        limited.append(',').append(value < limit ? "<" + limit : value > 4.5 ? ">4.5" : value);
        double latent = mean + random.nextGaussian();
        levels.append(',').append(latent < 1 ? 1 : latent < 2 ? 2 : latent < 4 ? 3 : 5);
      }
    }
    Collections.shuffle(x, random);
    Collections.shuffle(offset, random);
    write("x.csv", "id,x,site~" + String.join("~", x));
    write("offset.csv", "id,shift~" + String.join("~", offset));
    write("y.csv", y.toString());
    write("limited.csv", limited.toString());
    write("levels.csv", levels.toString());
    write("new-x.csv", "id,site,x~low,0,0.0~high,1,0.0~new,99,0.0");
    write("new-offset.csv", "id,b,a~new,0.0,0.0~high,20,10~low,0.0,0.0");
  }

  @ParameterizedTest
  @CsvSource({"y.csv,gibbs", "limited.csv --censored a:b,auto", "limited.csv --censored all,nuts"})
  void newRowsGetTheirGroupAndTheirOffset(String responses, String method) throws IOException {
    Run fit = run(REGRESS + BRIEF + " --method " + method + " --y @" + responses).succeeded();
    // With the limits taken as values, the slope would be near 0.6.
    assertThat(estimate(fit, "coefficients.csv", "x,a")[0]).isCloseTo(1, within(0.2));
    assertThat(fit.err()).doesNotContain("code", "outlier", "Duplicated");
    String predict = "predict " + at(fit) + " --x @new-x.csv";
    run(predict).refused("--offset");
    Run rows = run(predict + " --offset @new-offset.csv").succeeded();
    assertThat(rows.out()).contains("1 new group");
    assertThat(estimate(rows, "", "low,a")[0]).isCloseTo(0.5, within(0.6));
    assertThat(estimate(rows, "", "high,b")[0]).isCloseTo(23.5, within(0.6));
    assertThat(estimate(rows, "", "new,a")[1]).isGreaterThan(1.5 * estimate(rows, "", "low,a")[1]);
    write("rows.csv", "id,a,b~high,>12,NA~low,NA,0.4");
    Run holes =
        run(predict
                + " --offset @new-offset.csv --rows @rows.csv"
                + (method.equals("gibbs") ? " --censored a" : ""))
            .succeeded();
    assertThat(holes.estimates("")).containsOnlyKeys("high,b", "low,a");
    assertThat(estimate(holes, "", "high,b")[0]).isCloseTo(23.5, within(0.6));
    write("cells.csv", "row,column~r1,a");
    run("predict " + at(fit) + " --cells @cells.csv").succeeded();
    run("predict " + at(fit) + " --cells @cells.csv --offset @offset.csv").refused("--offset");
  }

  @Test
  void anOffsetGivesOrdinalResponsesTheirUnit() throws IOException {
    Run fit = run(REGRESS + BRIEF + " --y @levels.csv --likelihood ordinal").succeeded();
    assertThat(estimate(fit, "coefficients.csv", "x,a")[0]).isCloseTo(1, within(0.5));
    String predict = "predict " + at(fit) + " --x @new-x.csv --offset @three.csv";
    write("three.csv", "shift~-9~9~0");
    Run rows = run(predict).succeeded();
    assertThat(estimate(rows, "", "low,a")[0]).isCloseTo(1, within(0.01));
    assertThat(estimate(rows, "", "high,a")[0]).isCloseTo(5, within(0.01));
    write("unseen.csv", "id,a,b~low,1,5~high,4,3~new,2,3");
    run(predict + " --rows @unseen.csv").refused("level 4", "'a'", "'high'");
  }

  @Test
  void aColumnOfLabelsMayStandAloneUnderATakenName() throws IOException {
    write(
        "labels.csv",
        "L"
            + IntStream.range(0, ROWS)
                .mapToObj(i -> "~s" + i % SITES.length)
                .collect(Collectors.joining()));
    Run fit =
        run("regress --x @labels.csv --groups L --y @y.csv --offset @offset.csv --latent 1" + BRIEF)
            .succeeded();
    assertThat(fit.folder().resolve("predictors.csv")).doesNotExist();
    write("two.csv", "L~s0~s1");
    write("zeros.csv", "shift~0~0");
    Run rows = run("predict " + at(fit) + " --x @two.csv --offset @zeros.csv").succeeded();
    assertThat(estimate(rows, "", "2,a")[0] - estimate(rows, "", "1,a")[0])
        .isCloseTo(3, within(1.4));
  }

  @Test
  void aLongFileTakesALongOffset() throws IOException {
    write("long.csv", "id,item,value~p,a,1.5~p,b,<1~q,a,2.5~q,b,1.2~r,a,0.7");
    write("long-offset.csv", "id,item,value~r,b,100~p,a,0.5~p,b,0~q,a,0");
    String command =
        "complete @long.csv --long --censored value --offset @long-offset.csv --rank 1" + BRIEF;
    run(command).refused("row 'q', column 'b'", "--unlisted offset=zero");
    Run fit = run(command + " --unlisted offset=zero").succeeded();
    write("hole.csv", "row,column~r,b");
    Run cell = run("predict " + at(fit) + " --cells @hole.csv").succeeded();
    assertThat(estimate(cell, "", "r,b")[0]).isCloseTo(101, within(5.0));
  }

  @Test
  void aMissingResponseMayLackItsOffset() throws IOException {
    write("hole-y.csv", "id,a,b~p,1.1,10.9~q,100.8,NA~r,-97.9,-88.1~s,1.3,11.2");
    write("hole-offset.csv", "id,a,b~p,0.0,10~q,100,NA~r,-100,-90~s,0.0,10");
    Run fit = run("complete @hole-y.csv --offset @hole-offset.csv --rank 1" + BRIEF).succeeded();
    assertThat(fit.err()).contains("1 cell has neither a response nor an offset");
    // The offset is additive, so the gap's is 110.
    assertThat(estimate(fit, "imputed.csv", "q,b")[0]).isCloseTo(111, within(3.0));
    run("predict " + at(fit) + " --rows @hole-y.csv --offset @hole-offset.csv")
        .refused("row 'q', column 'b'");
  }

  @Test
  void anExposureIsRefusedInPlaceOfItsLogarithm() throws IOException {
    write("counts.csv", "id,a,b~p,1,7~q,0,3~r,4,2");
    write("exposure.csv", "id,depth~p,40~q,5000~r,900");
    run("complete @counts.csv --likelihood poisson --offset @exposure.csv")
        .refused("row 'q'", "log of the exposure");
  }

  @Test
  void parametersHaveNoIntervalOfZeroWidth() throws IOException {
    Run ordinal =
        run("regress --x @x.csv --y @levels.csv --latent 0 --likelihood ordinal" + BRIEF)
            .succeeded();
    assertThat(String.join("~", ordinal.lines("parameters.csv")))
        .contains("cut[a,3]")
        .doesNotContain("sigma");
    Run variational = run("complete @y.csv --method vb").succeeded();
    assertThat(variational.lines("parameters.csv").get(1))
        .startsWith("sigma")
        .endsWith(",NA,NA,NA");
  }

  @Test
  void groupingsKeepApartInTheDraws() throws IOException {
    write(
        "crossed.csv",
        "a.b,a-b"
            + IntStream.range(0, ROWS)
                .mapToObj(i -> "~s" + i % 2 + ",t" + i % 3)
                .collect(Collectors.joining()));
    Run fit =
        run("regress --x @crossed.csv --groups a.b,a-b --y @y.csv --latent 0 --save-draws" + BRIEF)
            .succeeded();
    String header =
        fit.lines("draws-1.csv").stream()
            .filter(line -> line.startsWith("lp__"))
            .findAny()
            .orElseThrow();
    assertThat(header.split(",", -1)).doesNotHaveDuplicates().contains("a_b.2.1", "a_b_2.3.1");
  }

  @Test
  void decomposeSamplesOrdinalBlocks() throws IOException {
    Run fit =
        run("decompose --block s:q=@levels.csv --block s:y=@y.csv --likelihood q=ordinal --rank 1"
                + BRIEF)
            .succeeded();
    assertThat(fit.summary().get("model").asText()).contains("ordinal with 4 levels");
  }

  @Test
  void smallCountsAreOfferedTheOrdinalLikelihood() throws IOException {
    Random random = new Random(2);
    write(
        "small.csv",
        "id,a,b"
            + IntStream.range(0, ROWS)
                .mapToObj(
                    i ->
                        "~r"
                            + i
                            + ","
                            + (int) -Math.log(random.nextDouble())
                            + ","
                            + random.nextGaussian())
                .collect(Collectors.joining()));
    assertThat(run("complete @small.csv --rank 1" + BRIEF).succeeded().err())
        .contains("a=negative-binomial", "ordinal");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "complete @limited.csv | --censored ",
        "complete @limited.csv --censored a | --censored b",
        "complete @limited.csv --censored all --method vb | --method gibbs",
        "complete @limited.csv --censored all --start vb | --start random",
        "complete @limited.csv --censored all --clip 9 | --likelihood",
        "complete @limited.csv --censored all --weights estimate --method gibbs | --method nuts",
        "complete @y.csv --offset @offset.csv --method soft-impute | --method gibbs",
        "complete @y.csv --offset @new-offset.csv | no row named 'r0'",
        "complete @y.csv --offset @x.csv | --keep offset=COLUMN",
        "complete @y.csv --likelihood ordinal | too many for ordered levels",
        "complete @flat.csv --likelihood ordinal | column 'same' has fewer than two",
        "complete @flat.csv --offset @log-zero.csv | line 3, column 'depth': '-Inf' is infinite, as the log of 0",
        "complete @levels.csv --likelihood ordinal --noise-variance 1 | --noise-variance",
        "complete @levels.csv --likelihood ordinal --offset @offset.csv --noise shared | --noise",
        "decompose --block s:q=@levels.csv --likelihood ordinal --method ev-bidifac | --method gibbs",
        "regress --x @x.csv --y @y.csv --groups site --method vb | --method gibbs",
        "regress --x @x.csv --y @y.csv --groups site --compare gibbs | --loo",
        "regress --x @x.csv --y @y.csv --groups site --categorical site | one role",
        "regress --x @x.csv --y @y.csv --groups site --ignore x=x --rank 2 | --rank",
        "regress --x @x.csv --y @y.csv --groups place | 'place'",
        "regress --x @gap.csv --y @y.csv --groups site | line 3, column 'site': the group's label is missing"
      })
  void refusalsNameTheirRemedy(String command, String words) throws IOException {
    write("gap.csv", "id,site~r0,a~r1,~r2,b");
    write("flat.csv", "id,a,same~p,1,3~q,2,3~r,1,3");
    write("log-zero.csv", "id,depth~p,0.5~q,-Inf~r,1.5");
    run(command).refused(words);
  }

  private static double[] estimate(Run run, String file, String cell) throws IOException {
    return Objects.requireNonNull(run.estimates(file).get(cell));
  }

  /** Names a fit's folder without the temporary path, which may have spaces. */
  private static String at(Run fit) {
    return "@" + folder.relativize(fit.folder());
  }

  private static void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text.replace('~', '\n') + "\n");
  }

  private static Run run(String command) throws IOException {
    return Run.of(
        Files.createTempDirectory(folder, "run").resolve("out"),
        Stream.of(command.split(" ", -1))
            .map(word -> word.replace("@", folder + File.separator))
            .toList());
  }
}
