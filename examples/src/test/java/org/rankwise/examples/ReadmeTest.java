package org.rankwise.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  @Test
  void theSnippetCompilesAndFindsTheSamplesRank(@TempDir Path folder) throws Exception {
    Path root = Path.of(System.getProperty("rankwise.root"));
    Matcher snippet =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(root.resolve("README.md")));
    assertThat(snippet.find()).isTrue();
    Path source = Files.writeString(folder.resolve("Snippet.java"), snippet.group(1));

    // A process of its own, because the snippet's paths are relative to the checkout.
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Path log = folder.resolve("output.txt");
    int status =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString())
            .directory(root.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();

    assertThat(Files.readString(log)).contains("rank 2").doesNotContain("NaN");
    assertThat(status).isZero();
  }
}
