package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rankwise.cli.options.FlagWording;
import org.rankwise.core.check.Advice;

class LibraryMessagesTest {
  private static final Pattern FLAG = Pattern.compile("\"[^\"]*--[a-z]");

  /** The readers of users' files, which name the options for reading them. */
  private static final Pattern READERS = Pattern.compile("org.rankwise.(input|output.predict)\\W");

  @Test
  void theLibraryNamesNoFlags() throws IOException {
    for (String module : List.of("model", "samplers", "inference", "io")) {
      try (Stream<Path> files = Files.walk(ManualPage.ROOT.resolve(module + "/src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (!READERS.matcher(file.toString()).find()) {
            assertThat(Files.readAllLines(file)).as(file.toString()).noneMatch(FLAG.asPredicate());
          }
        }
      }
    }
  }

  @Test
  void eachRemedyBecomesOptionsThatExist() {
    List<String> options =
        Rankwise.parser().getSubcommands().values().stream()
            .flatMap(command -> command.getCommandSpec().optionsMap().keySet().stream())
            .toList();
    for (Advice advice : Advice.values()) {
      String reworded = FlagWording.of(advice.toString());
      assertThat(Pattern.compile("--[a-z-]+").matcher(reworded).results().map(flag -> flag.group()))
          .as(reworded)
          .isNotEmpty()
          .isSubsetOf(options);
    }
  }
}
