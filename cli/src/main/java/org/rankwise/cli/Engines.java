package org.rankwise.cli;

import java.util.Objects;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Metric;
import org.rankwise.mcmc.Posterior;
import org.rankwise.memory.Heap;
import org.rankwise.memory.SamplingMemory;
import org.rankwise.model.Backend;
import org.rankwise.model.Model;
import org.rankwise.output.DrawFiles;

/** Turns options into an engine. */
final class Engines {
  private static final int DEFAULT_CHAINS = 4;

  /** The stopping rule is first tried after this many draws. */
  private static final int FEWEST_DRAWS = 500;

  /** The values of --method. */
  private enum Method {
    AUTO,
    GIBBS,
    NUTS,
    MALA,
    LMC
  }

  private final EngineOptions options;
  private final Method method;
  private final Backend backend;

  /** Checks the options that need no model, and starts loading the back end. */
  Engines(EngineOptions options) {
    this.options = options;
    method = Choices.parse("--method", options.method, Method.class);
    backend = Choices.parse("--backend", options.backend, Backend.class);
    Choices.refuseUnless(options.draws == null, "--max-draws", options.maxDraws, "without --draws");
    String tuned = "without --step-size";
    Choices.refuseUnless(options.stepSize == null, "--metric", options.metric, tuned);
    Choices.refuseUnless(
        options.stepSize == null, "--target-acceptance", options.targetAcceptance, tuned);
    if (backend != Backend.JAVA) {
      // The native library loads while the files are read.
      Thread loader = new Thread(Backend::inUse, "rankwise-backend");
      loader.setDaemon(true);
      loader.start();
    }
  }

  /** Returns the engine for a model, refusing an option that it cannot honour. */
  Engine suitedTo(Model model, boolean saveDraws) {
    backend.select();
    return switch (method) {
      case AUTO -> sampling(Mcmc.suitedTo(model), model, saveDraws);
      case GIBBS -> sampling(Mcmc.gibbs(), model, saveDraws);
      case NUTS -> sampling(Mcmc.nuts(), model, saveDraws);
      case MALA -> sampling(Mcmc.mala(), model, saveDraws);
      case LMC -> sampling(Mcmc.lmc(), model, saveDraws);
    };
  }

  private Engine sampling(Mcmc sampler, Model model, boolean saveDraws) {
    int chains = Objects.requireNonNullElse(options.chains, DEFAULT_CHAINS);
    Mcmc tuned = tuned(sampler, chains);
    int draws =
        Objects.requireNonNullElse(
            options.draws,
            Math.min(FEWEST_DRAWS, Objects.requireNonNullElse(options.maxDraws, FEWEST_DRAWS)));
    Heap.require("Sampling " + chains + " chains", SamplingMemory.bytes(model, chains, draws));
    return (folder, progress) -> {
      if (!saveDraws) {
        return tuned.progress(progress).fit(model);
      }
      try (DrawFiles files = new DrawFiles(folder, chains)) {
        Posterior posterior = tuned.progress(progress).sink(files).fit(model);
        files.finish(posterior);
        return posterior;
      }
    };
  }

  private Mcmc tuned(Mcmc sampler, int chains) {
    Metric metric =
        options.metric == null ? null : Choices.parse("--metric", options.metric, Metric.class);
    Mcmc tuned = sampler.seed(options.seed);
    tuned = Choices.apply(tuned, "--chains", chains, Mcmc::chains);
    tuned = Choices.apply(tuned, "--threads", options.threads, Mcmc::threads);
    tuned = Choices.apply(tuned, "--warmup", options.warmup, Mcmc::warmup);
    tuned = Choices.apply(tuned, "--draws", options.draws, Mcmc::draws);
    tuned = Choices.apply(tuned, "--max-draws", options.maxDraws, Mcmc::maxDraws);
    tuned =
        Choices.apply(
            tuned, "--target-acceptance", options.targetAcceptance, Mcmc::targetAcceptance);
    tuned = Choices.apply(tuned, "--step-size", options.stepSize, Mcmc::stepSize);
    return Choices.apply(tuned, "--metric", metric, Mcmc::metric);
  }
}
