package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.model.Backend;

/** Holds the command line to what each release promised. */
class ReleaseTest {
  /** Another order of summation, or another processor, may move the last digits. */
  private static final double ROUNDING = 1e-7;

  @TempDir Path folder;

  @AfterEach
  void restoreBackEnd() {
    Backend.AUTO.select();
  }

  @Test
  void everyFlagRemains() throws IOException {
    assertThat(Release.all()).isNotEmpty();
    for (Release release : Release.all()) {
      List<String> promised = release.paragraphs("flags.txt").get(0);
      assertThat(Promises.broken(promised, Promises.ofFlags())).as("%s", release).isEmpty();
    }
  }

  @TestFactory
  List<DynamicTest> everyFileHeaderAndKeyRemains() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Release release : Release.all()) {
      for (List<String> record : release.paragraphs("results.txt")) {
        String command = record.get(0);
        tests.add(
            dynamicTest(
                release + ": " + command,
                () -> {
                  Run run = release.run(command, Files.createTempDirectory(folder, "run"));
                  assertThat(
                          Promises.broken(
                              record.subList(1, record.size()), Promises.ofResults(run)))
                      .as("%s%n%s", command, run.err())
                      .isEmpty();
                }));
      }
    }
    return tests;
  }

  @TestFactory
  List<DynamicTest> savedFitsPredictTheSameNumbers() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Release release : Release.all()) {
      for (Release.Saved saved : release.savedFits()) {
        tests.add(dynamicTest(release + ": " + saved.name(), () -> predictsAlike(release, saved)));
      }
    }
    return tests;
  }

  @Test
  void additionsPassAndChangesFail() {
    List<String> promised = List.of("a.csv starts row,estimate", "key rank number");
    assertThat(
            Promises.broken(
                promised,
                Set.of("a.csv starts row,estimate,sd", "key rank number", "key new string")))
        .isEmpty();
    for (String header : List.of("row,sd,estimate", "row,estimates", "row", "estimate,row")) {
      assertThat(Promises.broken(promised, Set.of("a.csv starts " + header, "key rank string")))
          .isEqualTo(promised);
    }
  }

  private void predictsAlike(Release release, Release.Saved saved) throws IOException {
    for (int index = 0; index < saved.predictions().size(); index++) {
      Path file = folder.resolve(saved.name() + index + ".csv");
      release.predict(saved, index, file).succeeded();
      List<String> expected = Files.readAllLines(release.prediction(saved, index));
      List<String> found = Files.readAllLines(file);
      assertThat(found).hasSameSizeAs(expected);
      for (int line = 0; line < expected.size(); line++) {
        String place = saved.name() + " " + saved.predictions().get(index) + ": " + found.get(line);
        assertSameFields(expected.get(line).split(","), found.get(line).split(","), place);
      }
    }
  }

  private static void assertSameFields(String[] expected, String[] found, String place) {
    assertThat(found.length).as(place).isGreaterThanOrEqualTo(expected.length);
    for (int field = 0; field < expected.length; field++) {
      if (expected[field].matches("-?\\d[\\d.eE+-]*")) {
        double number = Double.parseDouble(expected[field]);
        assertThat(Double.parseDouble(found[field]))
            .as(place)
            .isCloseTo(number, within(ROUNDING * Math.abs(number) + 1e-12));
      } else {
        assertThat(found[field]).as(place).isEqualTo(expected[field]);
      }
    }
  }
}
