package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PredictCommandTest {
  private static final String HEADER = "row,column,estimate,sd,lower,upper";

  @TempDir static Path folder;
  private static Run fitted;

  @BeforeAll
  static void fit() throws IOException {
    Sample sample = new Sample(folder);
    sample.x.get(1).set(0, "=SUM(A1)");
    sample.y.get(1).set(0, "=SUM(A1)");
    sample.y.get(0).set(1, "<script>");
    for (int i = 0; i <= Sample.ROWS; i++) {
      sample.x.get(i).add(i == 0 ? "soil" : List.of("clay", "sand").get(i % 2));
    }
    fitted = sample.briefly("--imputations 3").succeeded();
  }

  @Test
  void theFitLeavesAReportInWhichNamesAreText() throws IOException {
    assertThat(fitted.folder().resolve("report.html"))
        .content(StandardCharsets.UTF_8)
        .contains("<h1>The fit did not converge</h1>", "\\u003cscript>");
  }

  @Test
  void predictorsAreMatchedByNameAndTextIsEncodedAsInTheFit() throws IOException {
    Run run = predict("--x", file("id,soil,x3,spare,x2,x1", "new,sand,2,7,1,1")).succeeded();
    assertThat(lines(run)).hasSize(5).startsWith(HEADER);
    // The score is 2 - 1 + 1, so response 4 has mean 40 + 3 x 2.
    double[] found = run.estimates("").get("new,y4");
    assertThat(found[0]).isCloseTo(46, within(0.3));
    assertThat(found[1]).isBetween(0.7 * Sample.NOISE, 2.5 * Sample.NOISE);
    predict("--x", file("id,soil,x3,x1", "new,sand,2,1")).refused("'x2'");
    predict("--x", file("id,soil,x3,x2,x1", "new,peat,2,1,1")).refused("'peat'");
  }

  @Test
  void chosenCellsRepeatTheImputationsUnderEitherSpellingOfAName() throws IOException {
    String imputed = fitted.lines("imputed.csv").get(1);
    assertThat(imputed).startsWith("'=SUM(A1),<script>,");
    Run run =
        predict("--cells", file("row,column", "=SUM(A1),<script>", "'=SUM(A1),<script>"))
            .succeeded();
    assertThat(lines(run)).hasSize(3).startsWith(HEADER);
    assertThat(run.estimates("").get("'=SUM(A1),<script>"))
        .containsExactly(fitted.estimates("imputed.csv").get("'=SUM(A1),<script>"), within(1e-9));
  }

  @Test
  void unseenIdsAreFlaggedAndCounted() throws IOException {
    Run run =
        predict("--cells", file("r2,y2", "who,y2", "r2,what", "who,what"), "--level", "0.5")
            .succeeded();
    assertThat(lines(run).stream().map(line -> line.substring(line.lastIndexOf(',') + 1)))
        .containsExactly("unseen", "none", "row", "column", "both");
    assertThat(lines(run)).noneMatch(line -> line.contains("NA"));
    assertThat(run.err()).contains("3 of 4", "'who'", "'what'");
  }

  @Test
  void theHolesOfNewRowsAreFilledAndWhatIsAbsentIsNamed() throws IOException {
    String rows = file("id,y4,y2,other", "n1,46,NA,1", "n2,NA,NA,2");
    String x = file("id,soil,x1,x2,x3", "n2,clay,0,0,0", "n1,sand,1,1,2");
    Run run = predict("--rows", rows, "--x", x).succeeded();
    assertThat(run.estimates("")).hasSize(7).doesNotContainKey("n1,y4");
    assertThat(run.estimates("").get("n1,y2")[0]).isCloseTo(16, within(0.3));
    assertThat(run.estimates("").get("n2,y2")[0]).isCloseTo(20, within(0.3));
    assertThat(run.err()).contains("'y3'", "'other'", "nothing observed", "'n2'");
    predict("--rows", rows).refused("--x");
  }

  @Test
  void imputationsDifferOnlyInTheHoles() throws IOException {
    List<String> first = fitted.lines("completed-1.csv");
    List<String> third = fitted.lines("completed-3.csv");
    for (int i = 0; i <= Sample.ROWS; i++) {
      assertThat(first.get(i).equals(third.get(i))).isEqualTo(i % 8 < 1 || i % 8 > 4);
    }
    assertThat(first).noneMatch(line -> line.contains("NA"));
    new Sample(Files.createTempDirectory(folder, ""))
        .briefly("--imputations 0")
        .refused("--imputations");
  }

  @Test
  void badRequestsAreRefusedInOneLine() throws IOException {
    String cells = file("r2,y2");
    predict().refused("--cells");
    predict("--cells", cells, "--x", cells).refused("--cells");
    predict("--cells", cells, "--level", "95").refused("--level");
    List<String> request = List.of("predict", fitted.folder().toString(), "--cells", cells);
    Run.of(Path.of(cells), request).refused("overwrite");
    Run.of(folder, request).refused("Name a file");
    Path out = folder.resolve("unused.csv");
    Run.of(out, List.of("predict", folder.toString(), "--cells", cells)).refused("no such file");
    byte[] whole = Files.readAllBytes(fitted.folder().resolve("fit.rankwise"));
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(whole, whole.length / 2));
    Run.of(out, List.of("predict", cut.toString(), "--cells", cells)).refused("cut short");
    assertThat(out).doesNotExist();
  }

  private static Run predict(String... options) throws IOException {
    List<String> args = new ArrayList<>(List.of("predict", fitted.folder().toString()));
    args.addAll(List.of(options));
    return Run.of(Path.of(file()), args);
  }

  private static List<String> lines(Run run) throws IOException {
    return Files.readAllLines(run.folder());
  }

  private static String file(String... lines) throws IOException {
    return Files.write(Files.createTempFile(folder, "", ".csv"), List.of(lines)).toString();
  }
}
