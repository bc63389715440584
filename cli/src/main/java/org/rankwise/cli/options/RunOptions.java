package org.rankwise.cli.options;

import picocli.CommandLine.Option;

/** The options of every command that may draw random numbers. */
public final class RunOptions extends ComputeOptions {
  @Option(names = "--seed", paramLabel = "N", description = "Fixes whatever is random. Default: 1.")
  public long seed = 1;
}
