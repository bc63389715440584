package org.rankwise.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The options that say what is written and printed. */
final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results. Default: rankwise-out.")
  Path folder = Path.of("rankwise-out");

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The probability of each interval. Default: 0.95.")
  double level = 0.95;

  @Option(names = "--save-draws", description = "Writes every draw, one file a chain.")
  boolean saveDraws;

  @Option(names = "--strict", description = "Exits with status 3 if the fit did not converge.")
  boolean strict;

  @Option(names = "--quiet", description = "Prints only warnings and errors.")
  boolean quiet;
}
