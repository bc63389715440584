package org.rankwise.cli.options;

import org.rankwise.data.BadInputException;
import org.rankwise.model.Backend;
import picocli.CommandLine.Option;

/** The options that change how fast a result comes. */
@Heading("Running")
public class ComputeOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: one per processor. The result does not depend on it.")
  public int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "Linear algebra: auto (default), openblas or java.")
  String backend = "auto";

  /** Checks both options, selects the back end and returns it. */
  public Backend start() {
    if (threads < 1) {
      throw new BadInputException("--threads must be at least 1, but is " + threads + ".");
    }
    Backend chosen = Choices.parse("--backend", backend, Backend.class);
    chosen.select();
    return chosen;
  }
}
