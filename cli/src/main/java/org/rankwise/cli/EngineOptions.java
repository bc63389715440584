package org.rankwise.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose and tune the engine. {@link Engines} acts on them. */
final class EngineOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto (default), gibbs, nuts, mala or lmc.")
  String method = "auto";

  @Option(names = "--seed", paramLabel = "N", description = "Fixes the result. Default: 1.")
  long seed = 1;

  @Option(names = "--chains", paramLabel = "N", description = "Default: 4.")
  @Nullable Integer chains;

  @Option(names = "--warmup", paramLabel = "N", description = "Warm-up iterations of each chain.")
  @Nullable Integer warmup;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Draws of each chain. Default: until the chains converge.")
  @Nullable Integer draws;

  @Option(
      names = "--max-draws",
      paramLabel = "N",
      description = "The most draws a chain makes while waiting to converge.")
  @Nullable Integer maxDraws;

  @Option(
      names = "--target-acceptance",
      paramLabel = "P",
      description = "The acceptance rate that nuts, mala and lmc tune their step for.")
  @Nullable Double targetAcceptance;

  @Option(
      names = "--step-size",
      paramLabel = "E",
      description = "A fixed step for nuts, mala and lmc.")
  @Nullable Double stepSize;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description = "diagonal (default), dense or identity, for nuts, mala and lmc.")
  @Nullable String metric;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: one per processor. The result does not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "Linear algebra: auto (default), openblas or java.")
  String backend = "auto";
}
