package org.rankwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks the script's text, as no test runs on Windows. */
class WindowsLauncherTest {
  private static final Path SCRIPT = Path.of("../distribution/src/main/bin/rankwise.cmd");

  @Test
  void theCodePageIsRestoredAfterTheStatusIsKept() throws IOException {
    List<String> commands = commands();
    assertThat(String.join("\n", commands))
        .containsSubsequence(
            "IsErrorRedirected",
            "set \"TERMINAL=-Drankwise.terminal=true\"",
            "set \"CODE_PAGE=%%p\"",
            "chcp 65001",
            "%TERMINAL%",
            "Rankwise %*\nset \"STATUS=%ERRORLEVEL%\"\n",
            "chcp %CODE_PAGE%");
    assertThat(commands).last().isEqualTo("exit /b %STATUS%");
  }

  @Test
  void noHelperReadsTheCommandsInput() throws IOException {
    assertThat(commands())
        .filteredOn(line -> line.contains("chcp") || line.contains("powershell"))
        .isNotEmpty()
        .allMatch(line -> line.contains("<nul"));
  }

  /** Anything but ASCII fails here, as its meaning would change with the code page. */
  private static List<String> commands() throws IOException {
    return Files.readAllLines(SCRIPT, StandardCharsets.US_ASCII).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("rem "))
        .toList();
  }
}
