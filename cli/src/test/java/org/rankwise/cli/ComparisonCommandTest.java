package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonCommandTest {
  @TempDir Path folder;

  @Test
  void comparesMethodsAndPriorsAndRanksThePredictors() throws IOException {
    Run run =
        new Sample(folder).briefly("--prior sparse-factors --compare rrr,vb,normal").succeeded();
    List<String> rows = run.lines("comparison.csv").subList(1, 4);
    assertThat(rows.stream().map(row -> row.split(",")[0]))
        .containsExactlyInAnyOrder("rrr", "vb", "normal");
    // The noise leaves 0.01 / (5.25 r^2) of a response with loading r: 0.0026 on average.
    assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row.split(",")[1])).toArray())
        .isSorted()
        .containsExactly(new double[] {0.003, 0.003, 0.003}, within(0.002));
    assertThat(Files.readString(run.folder().resolve("report.html")))
        .contains("Error on held-out rows");
    assertThat(run.estimates("predictors.csv").keySet()).containsExactly("x1", "x2", "x3");
    new Sample(folder).briefly("--compare rrr,lasso").refused("--compare cannot be 'lasso'");
  }

  @Test
  void theOptionsOfTheMainMethodDoNotReachThoseCompared() throws IOException {
    Sample sample = new Sample(folder);
    List<String> alone =
        sample.regress("--method rrr --compare sess").succeeded().lines("comparison.csv");
    assertThat(
            sample
                .regress("--method coss --no-refit --compare sess")
                .succeeded()
                .lines("comparison.csv"))
        .isEqualTo(alone);
  }
}
