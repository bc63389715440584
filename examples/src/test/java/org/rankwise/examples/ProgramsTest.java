package org.rankwise.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
