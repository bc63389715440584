package org.rankwise.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs another program to its end and returns what it printed. */
final class Subprocess {
  private Subprocess() {}

  static String run(Path folder, List<String> command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    int status = process.waitFor();
    if (status != 0 && status != Suite.SKIPPED) {
      throw new IOException(command.get(0) + " failed: " + output);
    }
    return output;
  }

  /** Runs a main class in a new JVM, so that nothing is compiled yet and its heap is its own. */
  static String java(String heap, Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                // The launcher's memory options on Linux.
                "-XX:+UseParallelGC",
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "-XX:MaxNewSize=48m",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-XX:+UseTransparentHugePages",
                "-Xmx" + heap,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
    command.addAll(List.of(arguments));
    return run(Path.of("."), command).strip();
  }
}
