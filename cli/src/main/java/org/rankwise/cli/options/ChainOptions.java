package org.rankwise.cli.options;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankwise.mcmc.Mcmc;
import picocli.CommandLine.Option;

/** The options that say how long a sampler runs. */
@Heading("Sampling")
public class ChainOptions {
  private static final int DEFAULT_CHAINS = 4;

  @Option(names = "--chains", paramLabel = "N", description = "How many chains run. Default: 4.")
  public @Nullable Integer chains;

  @Option(
      names = "--warmup",
      paramLabel = "N",
      description = "Warm-up iterations of each chain. Default: 300 for gibbs.")
  public @Nullable Integer warmup;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Draws of each chain. Default: until the chains converge.")
  public @Nullable Integer draws;

  @Option(
      names = "--max-draws",
      paramLabel = "N",
      description = "The most draws that a chain makes while waiting to converge.")
  public @Nullable Integer maxDraws;

  /** Refuses any of these options if nothing is sampled, and those that contradict each other. */
  public void check(boolean samples, String where) {
    Choices.refuseUnless(samples, "--chains", chains, where);
    Choices.refuseUnless(samples, "--warmup", warmup, where);
    Choices.refuseUnless(samples, "--draws", draws, where);
    Choices.refuseUnless(samples, "--max-draws", maxDraws, where);
    Choices.refuseUnless(draws == null, "--max-draws", maxDraws, "without --draws");
  }

  /** Returns the number of chains that will run. */
  public int chainCount() {
    return Objects.requireNonNullElse(chains, DEFAULT_CHAINS);
  }

  /** Returns a sampler with the options that were given. */
  public Mcmc applyTo(Mcmc sampler) {
    Mcmc tuned = Choices.apply(sampler, "--chains", chains, Mcmc::chains);
    tuned = Choices.apply(tuned, "--warmup", warmup, Mcmc::warmup);
    tuned = Choices.apply(tuned, "--draws", draws, Mcmc::draws);
    return Choices.apply(tuned, "--max-draws", maxDraws, Mcmc::maxDraws);
  }
}
