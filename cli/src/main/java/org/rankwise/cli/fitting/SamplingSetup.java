package org.rankwise.cli.fitting;

import java.util.List;
import java.util.Objects;
import org.rankwise.cli.options.Choices;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.method.catalogue.ModelTraits;
import org.rankwise.method.catalogue.Plan;
import org.rankwise.model.Model;
import org.rankwise.output.memory.Heap;
import org.rankwise.output.memory.SamplingMemory;

/**
 * Applies the options of a sampler and of its start, and refuses a run that the heap cannot hold.
 */
final class SamplingSetup {
  /** The stopping rule is first tried after this many draws. */
  private static final int FEWEST_DRAWS = 500;

  private SamplingSetup() {}

  static Plan tuned(Plan plan, Mcmc sampler, FitOptions options, Model model) {
    Plan tuned =
        plan.with(
            options.tuning.applyTo(options.sampler.applyTo(sampler)).threads(options.run.threads));
    String start = options.tuning.start;
    if (start != null) {
      Choices.refuseUnless(
          List.of("auto", "gibbs").contains(plan.method().name()),
          "--start",
          start,
          "to --method gibbs");
      List<Plan.Start> offered =
          ModelTraits.takesGaussianStart(model)
              ? List.of(Plan.Start.values())
              : List.of(Plan.Start.RANDOM, Plan.Start.VB);
      tuned = tuned.from(Choices.parse("--start", start, offered));
    }
    int chains = options.sampler.chainCount();
    int draws =
        Objects.requireNonNullElse(
            options.sampler.draws,
            Math.min(
                FEWEST_DRAWS, Objects.requireNonNullElse(options.sampler.maxDraws, FEWEST_DRAWS)));
    Heap.require("Sampling " + chains + " chains", SamplingMemory.bytes(model, chains, draws));
    return tuned;
  }
}
