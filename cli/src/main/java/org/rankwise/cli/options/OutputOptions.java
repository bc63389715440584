package org.rankwise.cli.options;

import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what is written and printed. */
@Heading("Results")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results. Default: rankwise-out.")
  public Path folder = Path.of("rankwise-out");

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The probability of each interval. Default: 0.95.")
  public double level = 0.95;

  @Option(names = "--strict", description = "Exits with status 3 if the fit did not converge.")
  public boolean strict;

  @Mixin public Console console;
}
