package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each command warns of suspect data, and the options that it offers silence the warning. */
class ScreeningCommandTest {
  private static final String SHORT = " --chains 1 --warmup 20 --draws 20";
  private static final Pattern OFFER =
      Pattern.compile("(?:add|use|Use|out with) (--\\S+ \\S+(?: with --method gibbs)?)\\.$");

  @TempDir Path folder;
  private final Random random = new Random(5);

  private Matrix matrix(double missing) {
    return Matrix.of(Matrix.normals(40, 1, random), Matrix.normals(6, 1, random), missing, random);
  }

  private Run run(String line) {
    return Run.of(folder.resolve("out"), List.of(line.split(" "))).succeeded();
  }

  private static void set(Matrix data, int column, IntToDoubleFunction value) {
    IntStream.range(0, 40).forEach(i -> data.observed().set(i, column, value.applyAsDouble(i)));
  }

  /** Checks that one warning has these words, everywhere, and that its offer removes it. */
  private void offerWorks(String command, String method, String words) throws IOException {
    Run first = run(command + method);
    List<String> lines = first.err().lines().filter(line -> line.contains(words)).toList();
    assertThat(lines).as(first.err()).hasSize(1);
    assertThat(first.summary().get("warnings").toString()).containsOnlyOnce(words);
    assertThat(String.join("", first.lines("report.html"))).contains(words);
    Matcher offer = OFFER.matcher(lines.get(0));
    assertThat(offer.find()).as(lines.get(0)).isTrue();
    String options = " " + offer.group(1).replace(" with", "");
    assertThat(run(command + options + (options.contains("--method") ? SHORT : method)).err())
        .doesNotContain(words);
  }

  @ParameterizedTest
  @CsvSource({
    "complete Y, '', code outlier copy binary counts",
    "complete Y, --method soft-impute --lambda 1, code outlier copy binary",
    "regress --x X --y Y, '', code outlier copy counts",
    "decompose --block s:a=X --block s:b=Y, --method auto, code outlier binary",
    "similarity Y, --method offmc, code copy",
    "similarity Y, '', code"
  })
  void offersWork(String command, String method, String faults) throws IOException {
    String x = matrix(0).save(folder.resolve("x.csv"));
    for (String fault : faults.split(" ", -1)) {
      Matrix y = matrix(0.05);
      String words = spoil(y, fault);
      String file = y.save(folder.resolve("y.csv"));
      String line = command.replaceAll("[XY]", "<$0>").replace("<X>", x).replace("<Y>", file);
      boolean samplesAfter = command.startsWith("decompose") && !fault.equals("code");
      offerWorks(
          line,
          samplesAfter ? " --method gibbs" + SHORT : method.isEmpty() ? SHORT : " " + method,
          words);
    }
  }

  private String spoil(Matrix y, String fault) {
    switch (fault) {
      case "code" -> IntStream.range(0, 4).forEach(i -> y.observed().set(3 * i, i, -999));
      case "outlier" -> y.observed().set(7, 1, 4321);
      case "copy" -> set(y, 4, i -> 100 * y.observed().get(i, 0));
      case "binary" -> IntStream.range(2, 5).forEach(j -> set(y, j, i -> random.nextInt(2)));
      default -> set(y, 3, i -> Math.floor(-3 * Math.log(random.nextDouble())));
    }
    return switch (fault) {
      case "code" -> "-999 looks like a code";
      case "outlier" -> "Gross outliers";
      case "copy" -> "Duplicated columns";
      case "binary" -> "all 0 or 1";
      default -> "Skewed counts";
    };
  }

  @Test
  void screensPredictors() throws IOException {
    Matrix x = matrix(0);
    spoil(x, "copy");
    String command =
        "regress --x "
            + x.save(folder.resolve("x.csv"))
            + " --y "
            + matrix(0).save(folder.resolve("y.csv"));
    offerWorks(command, SHORT, "Duplicated predictors");
  }

  @Test
  void screensAPanelAndWordsItsAdvice() throws IOException {
    List<String> lines = new ArrayList<>(List.of("unit,time,y,d"));
    for (int line = 0; line < 120; line++) {
      double y = line % 31 == 3 ? -99 : 20 + random.nextGaussian();
      lines.add("u%d,%d,%s,%d".formatted(line / 12, line % 12, y, line >= 117 ? 1 : 0));
    }
    String command =
        "panel "
            + Files.write(folder.resolve("panel.csv"), lines)
            + " --unit unit --time time --outcome y --treated d --placebos 0";
    offerWorks(command, " --method did", "-99 looks like a code");
    assertThat(run(command + " --missing -99 --max-draws 40").err())
        .contains("Not converged", "--max-draws")
        .doesNotContain("--draws");
  }

  @Test
  void screensClusters() throws IOException {
    List<String> lines = new ArrayList<>(List.of("c,d,y,age"));
    for (int line = 0; line < 240; line++) {
      double y = line == 8 ? 5000 : random.nextGaussian();
      int age = line % 9 == 0 ? 999 : 20 + random.nextInt(40);
      lines.add("c%d,%d,%s,%d".formatted(line / 4, random.nextInt(2), y, age));
    }
    String command =
        "spillover "
            + Files.write(folder.resolve("units.csv"), lines)
            + " --cluster c --treated d --outcome y --confounders age";
    assertThat(run(command).err()).contains("5000 in the unit on 'line 10'");
    offerWorks(command, "", "999 looks like a code");
  }

  @Test
  void warnsOfNegativeFillsAndFillsTwinsUnderAnyMethod() throws IOException {
    Matrix y = matrix(0.15);
    Arrays.setAll(y.observed().data, k -> Math.max(0, y.observed().data[k] - 5));
    assertThat(
            run("complete " + y.save(folder.resolve("y.csv")) + " --imputations 3" + SHORT).err())
        .contains("multiple imputations are negative");
    Matrix twins = matrix(0);
    set(twins, 5, i -> i == 2 ? Double.NaN : twins.observed().get(i, 1));
    Run point = run("complete " + twins.save(folder.resolve("t.csv")) + " --method soft-impute");
    assertThat(point.estimates("imputed.csv").values())
        .singleElement()
        .satisfies(fill -> assertThat(fill[0]).isEqualTo(twins.observed().get(2, 1)));
  }

  @Test
  void adviceNamesOnlyOptionsThatApply() throws IOException {
    String command = "complete " + matrix(0.1).save(folder.resolve("y.csv"));
    Run capped = run(command + " --max-draws 40");
    assertThat(capped.err()).contains("--max-draws");
    assertThat(capped.err() + capped.lines("report.html")).doesNotContain("--draws");
    assertThat(run(command + " --draws 40").err()).contains("Raise --draws");
    Run stuck = run(command + " --method mala --step-size 1e-5 --warmup 0 --draws 40");
    assertThat(stuck.err()).contains("The chains disagree").doesNotContain("--draws", "more draws");
  }
}
