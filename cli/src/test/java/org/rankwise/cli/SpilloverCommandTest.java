package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpilloverCommandTest {
  private static final Path SAMPLE =
      Path.of(System.getProperty("rankwise.root"), "examples/data/clusters.csv");

  @TempDir Path folder;

  private Run run(Path file, String options) {
    List<String> args = new ArrayList<>(List.of("spillover", file.toString()));
    args.addAll(
        List.of(("--cluster cluster --treated treated --outcome outcome " + options).split(" ")));
    return Run.of(folder.resolve("out"), args);
  }

  private Path edited(UnaryOperator<String> change) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(SAMPLE));
    lines.subList(1, lines.size()).replaceAll(change);
    return Files.write(folder.resolve("edited.csv"), lines);
  }

  @Test
  void theDefaultFindsTheSamplesEffectsAndWarnsOfItsWeakTilt() throws IOException {
    Run run = run(SAMPLE, "--confounders x1,x2 --policies 0.4,0.6").succeeded();
    Map<String, double[]> effects = run.estimates("effects.csv");
    // Own treatment adds 2 and the share 3, in clusters of 12.
    Map.of(
            "direct,0.6,NA",
            2.25,
            "indirect,0.6,0.4",
            0.55,
            "total,0.6,0.4",
            2.8,
            "overall,0.6,0.4",
            1.0)
        .forEach(
            (name, truth) -> {
              assertThat(effects.get(name)[1]).isLessThan(0.08);
              assertThat(effects.get(name)[0]).isCloseTo(truth, within(4 * effects.get(name)[1]));
            });
    JsonNode summary = run.summary();
    assertThat(summary.get("method").asText()).isEqualTo("doubly-robust");
    assertThat(summary.at("/settings/policies")).hasToString("[0.4,0.6]");
    assertThat(summary.get("weakly_identified").asBoolean()).isTrue();
    assertThat(summary.get("effects").get(1).get("upper").asDouble())
        .isEqualTo(effects.get("direct,0.6,NA")[3]);
    assertThat(run.lines("means.csv")).hasSize(7);
    assertThat(run.err()).contains("weakly identified");
    assertThat(String.join("", run.lines("report.html"))).contains("The direct effect is 2.");
  }

  @Test
  void aTextConfounderWithHolesActsAsItsIndicator() throws IOException {
    String options = "--confounders x1,x2 --outcome-model treated,share,x1,x2,x1:x2 --tilt x2=0.5,";
    Run numeric = run(SAMPLE, options + "x1=-1.2").succeeded();
    List<String> expected = numeric.lines("effects.csv");
    assertThat(numeric.err()).isEmpty();
    Path text =
        edited(
            line ->
                line.replaceFirst(",0,([^,]*)$", ",no,$1").replaceFirst(",1,([^,]*)$", ",yes,$1"));
    assertThat(run(text, options + "x1=yes=-1.2").succeeded().lines("effects.csv"))
        .isEqualTo(expected);
  }

  @Test
  void severalCandidatesAndAnArmWithNoHolesAreFitted() throws IOException {
    Path file = edited(line -> line.matches("c\\d+,1,.*") ? line.replace("NA,NA", "1,0") : line);
    Run run =
        run(
                file,
                "--confounders x1,x2 --method multiply-robust --bootstrap 20 --policies 0.5 --treatment-model 1 --treatment-model x1,x2")
            .succeeded();
    assertThat(run.summary().get("errors").asText()).isEqualTo("bootstrap");
    assertThat(run.estimates("effects.csv").get("direct,0.5,NA")[1]).isBetween(0.01, 0.5);
    assertThat(run.lines("models.csv"))
        .anyMatch(line -> line.startsWith("treatment 2,x2"))
        .noneMatch(line -> line.contains("(Treated)"));
  }

  @Test
  void badInputIsRefusedWithItsPlace() throws IOException {
    run(SAMPLE, "--confounders x1,age").refused("age");
    run(SAMPLE, "--confounders x1,outcome").refused("outcome", "two roles");
    run(SAMPLE, "--confounders x1 --policies 0.5,50").refused("--policies", "50");
    run(SAMPLE, "--confounders x1 --tilt x1=much").refused("--tilt");
    run(SAMPLE, "--confounders x1 --outcome-model x1 --outcome-model share")
        .refused("multiply-robust");
    run(SAMPLE, "--confounders x1 --method weighting --outcome-model x1")
        .refused("--outcome-model");
    run(edited(line -> line.replaceFirst("^c2,.,", "c2,NA,")), "--confounders x1")
        .refused("treated", "line 14");
  }
}
