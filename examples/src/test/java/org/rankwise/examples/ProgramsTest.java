package org.rankwise.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankwise.examples.samples.SampleData;

class ProgramsTest {
  private static final Path DATA = Path.of(System.getProperty("rankwise.root"), "examples", "data");

  private static String output(Consumer<String[]> program) {
    PrintStream original = System.out;
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    System.setOut(new PrintStream(captured, true, StandardCharsets.UTF_8));
    try {
      program.accept(new String[] {DATA.toString()});
    } finally {
      System.setOut(original);
    }
    return captured.toString(StandardCharsets.UTF_8);
  }

  @Test
  void theSamplesAreWhatTheirProgramMakes(@TempDir Path folder) throws IOException {
    SampleData.main(new String[] {folder.toString()});
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.toList())
          .hasSize(19)
          .allSatisfy(
              file -> assertThat(file).hasSameTextualContentAs(DATA.resolve(file.getFileName())));
    }
  }

  @Test
  void theDefaultRegressionFindsTheRank() {
    assertThat(output(DefaultRegression::main)).contains("converged: true", "rank: 2", "x8: ");
  }

  @Test
  void aUsersPriorPassesItsCheckAndIsSampled() {
    assertThat(output(OwnPrior::main)).contains("converged: true").doesNotContain("NaN");
  }

  static Stream<Named<Consumer<String[]>>> ownParts() {
    return Stream.of(
        Named.of("OwnLikelihood", OwnLikelihood::main),
        Named.of("OwnSidePrior", OwnSidePrior::main),
        Named.of("OwnDesign", OwnDesign::main));
  }

  @ParameterizedTest
  @MethodSource("ownParts")
  void gibbsAndNutsAgreeOnAUsersOwnPart(Consumer<String[]> program) {
    List<MatchResult> runs =
        Pattern.compile("converged: true, .*estimate=(\\S+), sd=(\\S+),")
            .matcher(output(program))
            .results()
            .toList();
    assertThat(runs).hasSize(2);
    // Four standard errors of a difference, at the 400 effective draws of a converged run.
    double error = 4 * Double.parseDouble(runs.get(0).group(2)) * Math.sqrt(2.0 / 400);
    for (int group = 1; group <= 2; group++) {
      assertThat(Double.parseDouble(runs.get(1).group(group)))
          .isCloseTo(Double.parseDouble(runs.get(0).group(group)), within(error));
    }
  }

  @Test
  void aUsersPriorIsCalibrated(@TempDir Path folder) {
    assertThat(output(args -> OwnCalibration.main(new String[] {folder.toString()})))
        .contains("Calibration passed: 0 of 7 curves");
    assertThat(folder.resolve("report.html")).content().contains("nuts, logistic: 50 replicates");
  }

  @Test
  void aUsersStudyRunsWithoutFailures(@TempDir Path folder) {
    assertThat(output(args -> OwnStudy.main(new String[] {folder.toString()})))
        .contains("heavy-tails", "student-t")
        .doesNotContain("*");
    assertThat(folder.resolve("summary.csv")).content().hasLineCount(9);
    assertThat(folder.resolve("report.html")).content().contains("The study finished<");
  }
}
