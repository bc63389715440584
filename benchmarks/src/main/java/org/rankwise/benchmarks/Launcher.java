package org.rankwise.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rankwise.output.text.Json;

/** A build of the command line, run as a user runs it. */
final class Launcher {
  /** Where data are made and results are written. */
  static final Path WORK = Path.of("benchmarks/target/runs");

  /** The results of the latest fit. */
  static final Path OUT = WORK.resolve("out");

  /** Release 0.1.0. */
  private static final String BASELINE = "4afe835";

  private final String script;

  /**
   * How a fit went.
   *
   * @param seconds from launch to exit
   */
  record Timing(double seconds, boolean converged, Map<?, ?> summary) {}

  /** Runs the script once, which builds it if need be. */
  private Launcher(String script) throws IOException, InterruptedException {
    this.script = script;
    Files.createDirectories(WORK);
    run("--version");
  }

  static Launcher checkout() throws IOException, InterruptedException {
    return new Launcher("./rankwise");
  }

  /** Returns the launcher in RANKWISE_BASELINE, or else that of a copy of release 0.1.0. */
  static Launcher baseline() throws IOException, InterruptedException {
    String given = System.getenv("RANKWISE_BASELINE");
    if (given != null) {
      return new Launcher(given);
    }
    Path tree = Path.of("benchmarks/target", BASELINE);
    String archive = tree + ".tar";
    Files.createDirectories(tree);
    Subprocess.run(Path.of("."), List.of("git", "archive", "-o", archive, BASELINE));
    Subprocess.run(Path.of("."), List.of("tar", "-xf", archive, "-C", tree.toString()));
    return new Launcher(tree.resolve("rankwise").toString());
  }

  /** Runs a command line in which @ stands for the data folder and % for {@link #WORK}. */
  void run(String line) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(script));
    for (String word : line.split(" ", -1)) {
      command.add(word.replace("%", WORK.toString()).replace("@", Suite.DATA.toString()));
    }
    Subprocess.run(Path.of("."), command);
  }

  /** Fits into {@link #OUT}, which is first removed so that no run pays for an earlier one's. */
  Timing fit(String line, long seed) throws IOException, InterruptedException {
    Subprocess.run(Path.of("."), List.of("rm", "-rf", OUT.toString()));
    long start = System.nanoTime();
    run(line + " --seed " + seed + " --quiet --out " + OUT);
    double seconds = (System.nanoTime() - start) / 1e9;
    Map<?, ?> summary = (Map<?, ?>) Json.parse(Files.readAllBytes(OUT.resolve("summary.json")));
    return new Timing(seconds, Boolean.TRUE.equals(summary.get("converged")), summary);
  }
}
