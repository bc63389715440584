package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
  @TempDir Path folder;

  @Test
  void theCommandsRunAndSoDoesEveryListedMethod() throws Exception {
    String log = run("commands");
    assertThat(log).doesNotContain("FAILED").contains("ran regress --x examples/data/x.csv");
    MethodsCommand.examples()
        .forEach(example -> assertThat(log).contains("ran " + String.join(" ", example)));
  }

  @Test
  void theJavaRunsAndTheReadmesFindsTheSamplesRank() throws Exception {
    assertThat(run("java")).contains("rank 2", "ran FirstFit");
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    for (ManualPage page : ManualPage.all()) {
      for (MatchResult link :
          Pattern.compile("]\\((?!https?:)([^)#\\s]*)(?:#([^)]*))?\\)")
              .matcher(page.text())
              .results()
              .toList()) {
        Path target =
            link.group(1).isEmpty() ? page.file() : page.file().resolveSibling(link.group(1));
        assertThat(target).as(page.name()).exists();
        if (link.group(2) != null) {
          assertThat(anchors(target))
              .as("%s links to %s", page.name(), link.group())
              .contains(link.group(2));
        }
      }
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceAll("[^\\p{L}\\d _-]", "")
                    .strip()
                    .toLowerCase(Locale.ROOT)
                    .replace(' ', '-'))
        .toList();
  }

  private String run(String part) throws IOException, InterruptedException {
    Files.createDirectories(folder.resolve("examples"));
    try (Stream<Path> samples = Files.walk(ManualPage.ROOT.resolve("examples/data"))) {
      for (Path sample : samples.toList()) {
        Files.copy(sample, folder.resolve(ManualPage.ROOT.relativize(sample)));
      }
    }
    Path log = Files.createDirectories(Path.of("target")).resolve("manual-" + part + ".log");
    int status =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseParallelGC",
                "-Drankwise.root=" + ManualPage.ROOT,
                "-cp",
                System.getProperty("java.class.path"),
                ManualRunner.class.getName(),
                part)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    assertThat(status).as(Files.readString(log)).isZero();
    return Files.readString(log);
  }
}
