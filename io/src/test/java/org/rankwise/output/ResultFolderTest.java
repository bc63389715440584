package org.rankwise.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankwise.data.BadInputException;

class ResultFolderTest {
  @TempDir Path folder;

  @Test
  void aNewSetReplacesTheOldAndLeavesOtherFiles() throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "mine");
    save("old", "a.csv", "b.csv", "edited.csv");
    Files.writeString(folder.resolve("edited.csv"), "mine");
    save("new", "a.csv");
    assertThat(contents())
        .isEqualTo(Map.of("a.csv", "new", "edited.csv", "mine", "notes.txt", "mine"));
  }

  @Test
  void aFileOfTheUsersIsNeverOverwritten() throws IOException {
    save("old", "a.csv");
    Files.writeString(folder.resolve("b.csv"), "mine");
    assertThatThrownBy(() -> save("new", "a.csv", "b.csv"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("b.csv");
    assertThat(contents()).isEqualTo(Map.of("a.csv", "old", "b.csv", "mine"));
  }

  @Test
  void aFullDiskIsExplainedAndTheOldSetStays() throws IOException {
    save("old", "a.csv", "b.csv");
    try (ResultFolder results = ResultFolder.open(folder)) {
      results.write("a.csv", out -> out.write("new"));
      Writer full =
          new OutputStreamWriter(
              new OutputStream() {
                @Override
                public void write(int value) throws IOException {
                  throw new IOException("No space left on device");
                }
              },
              StandardCharsets.UTF_8);
      assertThatThrownBy(
              () ->
                  results.write(
                      "b.csv", out -> new CsvLines(full).write(List.of("x".repeat(99_999)))))
          .isInstanceOf(WriteFailure.class)
          .hasMessageContaining(folder.resolve("b.csv") + ": No space left on device");
    }
    assertThat(contents()).isEqualTo(Map.of("a.csv", "old", "b.csv", "old"));
  }

  @Test
  void aSwapThatWasKilledHalfwayIsFinished() throws IOException {
    save("new", "a.csv", "b.csv");
    Path hidden = folder.resolve(".rankwise");
    Files.move(hidden.resolve("files"), hidden.resolve("next-files"));
    Files.move(
        folder.resolve("b.csv"), Files.createDirectory(hidden.resolve("staging")).resolve("b.csv"));
    ResultFolder.open(folder).close();
    assertThat(contents()).isEqualTo(Map.of("a.csv", "new", "b.csv", "new"));
    save("newer", "a.csv");
    assertThat(contents()).isEqualTo(Map.of("a.csv", "newer"));
  }

  @Test
  void twoRunsCannotShareAFolder() {
    try (ResultFolder first = ResultFolder.open(folder)) {
      assertThatThrownBy(() -> ResultFolder.open(folder)).hasMessageContaining("Another run");
      assertThat(first.commit()).isEmpty();
    }
  }

  private void save(String content, String... names) {
    try (ResultFolder results = ResultFolder.open(folder)) {
      Stream.of(names).forEach(name -> results.write(name, out -> out.write(content)));
      results.commit();
    }
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new HashMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    return contents;
  }
}
