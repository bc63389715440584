package org.rankwise.cli.fitting;

import java.util.List;
import java.util.Objects;
import org.rankwise.cli.options.Choices;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.output.DrawFiles;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.memory.Heap;
import org.rankwise.output.memory.SamplingMemory;
import org.rankwise.variational.VariationalBayes;

/** MCMC, with its start, its checkpoints and its files of draws. */
final class SamplingEngine implements Engine {

  /** The stopping rule is first tried after this many draws. */
  private static final int FEWEST_DRAWS = 500;

  /** The values of --start. */
  private enum Start {
    RANDOM,
    VB,
    EVB
  }

  private final FitOptions options;
  private final Model model;
  private final Mcmc sampler;
  private final Start start;

  SamplingEngine(Method method, FitOptions options, Model model) {
    this.options = options;
    this.model = model;
    Mcmc plain =
        switch (method) {
          case GIBBS -> Mcmc.gibbs();
          case NUTS -> Mcmc.nuts();
          case MALA -> Mcmc.mala();
          case LMC -> Mcmc.lmc();
          default -> Mcmc.suitedTo(model);
        };
    sampler =
        options
            .tuning
            .applyTo(options.sampler.applyTo(plain))
            .seed(options.run.seed)
            .threads(options.run.threads);
    boolean gibbs = method == Method.GIBBS || method == Method.AUTO;
    // A Gaussian fit is no start on the scale of a link.
    boolean linked = model.scaling() == Scaling.BLOCKS && !Engines.isGeneralised(model);
    Choices.refuseUnless(gibbs, "--start", options.tuning.start, "to --method gibbs");
    start =
        options.tuning.start == null
            ? (gibbs && linked ? Start.EVB : Start.RANDOM)
            : Choices.parse(
                "--start",
                options.tuning.start,
                linked ? List.of(Start.values()) : List.of(Start.RANDOM, Start.VB));
    int chains = options.sampler.chainCount();
    int draws =
        Objects.requireNonNullElse(
            options.sampler.draws,
            Math.min(
                FEWEST_DRAWS, Objects.requireNonNullElse(options.sampler.maxDraws, FEWEST_DRAWS)));
    Heap.require("Sampling " + chains + " chains", SamplingMemory.bytes(model, chains, draws));
  }

  @Override
  public Fit fit(ResultFolder folder, Progress progress) {
    Mcmc ready =
        sampler
            .progress(progress)
            .checkpoints(options.sampler.checkpoints(folder, options.output.console));
    Model sampled;
    if (start == Start.EVB) {
      Estimate estimate = Engines.evBidifac(model, progress);
      sampled = estimate.model().asDeclared().likelihood(model.likelihood());
      ready = ready.start(estimate);
    } else {
      sampled = Engines.withModules(model, progress);
      if (start == Start.VB) {
        ready =
            ready.start(
                VariationalBayes.meanField()
                    .seed(options.run.seed)
                    .progress(progress)
                    .fit(sampled));
      }
    }
    if (!options.sampler.saveDraws) {
      return ready.fit(sampled);
    }
    try (DrawFiles files = new DrawFiles(folder, options.sampler.chainCount())) {
      Posterior posterior = ready.sink(files).fit(sampled);
      files.finish(posterior);
      return posterior;
    }
  }
}
