package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankwise.saved.SavedFit;

/** Decompositions whose features have likelihoods or variances of their own. */
class FeatureRowsTest {
  private static final String SHORT = " --chains 1 --warmup 60 --draws 60 --rank 1";

  @TempDir Path folder;

  /** Writes two views of 50 samples, both ways round. Feature c1 of sample r2 is missing. */
  @BeforeEach
  void writeViews() throws IOException {
    Random random = new Random(2);
    double[] factor = DoubleStream.generate(random::nextGaussian).limit(50).toArray();
    for (String view : List.of("level", "call")) {
      double[][] cells = new double[50][6];
      for (int i = 0; i < 50; i++) {
        for (int j = 0; j < 6; j++) {
          double value = factor[i] + (j == 0 ? 1.5 : 0.5) * random.nextGaussian();
          cells[i][j] = view.equals("level") ? value : value > 0 ? 1 : 0;
        }
      }
      cells[2][1] = Double.NaN;
      write(view + "-tall.csv", "r", 50, "c", 6, (i, j) -> cells[i][j]);
      write(view + "-wide.csv", "c", 6, "r", 50, (j, i) -> cells[i][j]);
    }
  }

  private void write(
      String file,
      String row,
      int rows,
      String column,
      int columns,
      BiFunction<Integer, Integer, Double> cell)
      throws IOException {
    StringBuilder text = new StringBuilder("id");
    IntStream.range(0, columns).forEach(j -> text.append(',').append(column).append(j));
    for (int i = 0; i < rows; i++) {
      text.append('\n').append(row).append(i);
      for (int j = 0; j < columns; j++) {
        text.append(',').append(cell.apply(i, j));
      }
    }
    Files.writeString(folder.resolve(file), text + "\n");
  }

  private Run decompose(boolean inRows, String options) {
    List<String> args = new ArrayList<>(List.of(("decompose " + options).split(" ")));
    for (String view : List.of("level", "call")) {
      args.add("--block");
      args.add(
          (inRows ? view + ":s=" : "s:" + view + "=")
              + folder.resolve(view + (inRows ? "-wide.csv" : "-tall.csv")));
    }
    return Run.of(folder.resolve(inRows ? "wide" : "tall"), args).succeeded();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--likelihood call=bernoulli", "--noise per-response --method gibbs"})
  void rowsGiveWhatColumnsDoInTheUsersOrientation(String options) throws IOException {
    Run tall = decompose(false, options + SHORT);
    Run wide = decompose(true, options + SHORT + " --imputations 1");
    double[] fill = Objects.requireNonNull(wide.estimates("imputed-call-s.csv").get("c1,r2"));
    assertThat(fill).isEqualTo(tall.estimates("imputed-s-call.csv").get("r2,c1"));
    assertThat(wide.estimates("variance.csv").get("level+call:s,call,s"))
        .isEqualTo(tall.estimates("variance.csv").get("s:level+call,s,call"));
    assertThat(wide.lines("completed-1-call-s.csv")).hasSize(7);
    assertThat(wide.lines("loadings.csv").get(1)).startsWith("level+call:s,1,level,c0,");

    assertThat(SavedFit.open(wide.folder()).fit().model().responses().rows()).isEqualTo(12);
    Path cells = Files.writeString(folder.resolve("cells.csv"), "row,column\ncall:c1,r2\n");
    Path out = folder.resolve("predicted.csv");
    Run.of(out, List.of("predict", wide.folder().toString(), "--cells", cells.toString()))
        .succeeded();
    String line = Files.readAllLines(out).get(1);
    assertThat(line).startsWith("call:c1,r2,");
    assertThat(Double.parseDouble(line.split(",", -1)[2])).isCloseTo(fill[0], within(1e-9));
  }

  @Test
  void sharesOfABinaryViewAreBoundedAndAgreeBetweenSeeds() throws IOException {
    double[] totals = new double[3];
    for (int seed = 0; seed < totals.length; seed++) {
      Run run = decompose(false, "--likelihood call=bernoulli --seed " + seed + SHORT);
      for (Map.Entry<String, double[]> share : run.estimates("variance.csv").entrySet()) {
        assertThat(share.getValue()[3]).isBetween(0.0, 1.0);
        totals[seed] += share.getKey().endsWith(",call") ? share.getValue()[0] : 0;
      }
      // Shares have a posterior sd near 0.1, and such short chains few effective draws.
      assertThat(totals[seed]).isGreaterThan(0.3).isCloseTo(totals[0], within(0.15));
    }
  }
}
