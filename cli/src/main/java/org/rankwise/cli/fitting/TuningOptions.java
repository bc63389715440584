package org.rankwise.cli.fitting;

import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Metric;
import picocli.CommandLine.Option;

/** The options that say how a sampler starts and steps. */
@Heading("Sampling")
final class TuningOptions {
  @Option(
      names = "--start",
      paramLabel = "NAME",
      description = "Where gibbs chains start: random, vb or, the default in decompose, evb.")
  @Nullable String start;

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

  /** Refuses any of these options if nothing is sampled, and those that contradict each other. */
  void check(boolean samples, String where) {
    Choices.refuseUnless(samples, "--start", start, where);
    Choices.refuseUnless(samples, "--target-acceptance", targetAcceptance, where);
    Choices.refuseUnless(samples, "--step-size", stepSize, where);
    Choices.refuseUnless(samples, "--metric", metric, where);
    String adaptive = "without --step-size";
    Choices.refuseUnless(stepSize == null, "--metric", metric, adaptive);
    Choices.refuseUnless(stepSize == null, "--target-acceptance", targetAcceptance, adaptive);
  }

  Mcmc applyTo(Mcmc sampler) {
    Mcmc tuned =
        Choices.apply(sampler, "--target-acceptance", targetAcceptance, Mcmc::targetAcceptance);
    tuned = Choices.apply(tuned, "--step-size", stepSize, Mcmc::stepSize);
    return Choices.apply(
        tuned,
        "--metric",
        metric,
        (own, name) -> own.metric(Choices.parse("It", name, Metric.class)));
  }
}
