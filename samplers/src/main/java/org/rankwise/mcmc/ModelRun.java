package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.chain.ChainRunner;
import org.rankwise.fit.Fit;
import org.rankwise.gibbs.GibbsSampler;
import org.rankwise.gibbs.RankSearch;
import org.rankwise.gibbs.Sweep;
import org.rankwise.gradient.ModelDensity;
import org.rankwise.kernel.Transition;
import org.rankwise.model.Model;
import org.rankwise.problem.EngineFamily;
import org.rankwise.problem.Problem;
import org.rankwise.problem.WorkingTerm;
import org.rankwise.result.Draw;
import org.rankwise.result.DrawFit;
import org.rankwise.result.Outcome;

/** Fits one model: prepares it, starts the chains, runs them and gathers the result. */
final class ModelRun {
  /** Model parameters are in units of the data's spread, so starts need not be far apart. */
  private static final double START_RADIUS = 0.5;

  private final long startedAt = System.nanoTime();
  private final Settings settings;
  private final Problem problem;
  private final Monitors monitors;

  private ModelRun(Model model, Settings settings) {
    this.settings = settings;
    problem = Problem.of(model);
    monitors = new Monitors(model);
  }

  static Posterior fit(Model model, Settings settings) {
    boolean gibbs = settings.algorithm == Algorithm.GIBBS;
    (gibbs ? EngineFamily.GIBBS : EngineFamily.GRADIENT).require(model, settings.algorithm.label());
    ModelRun run = new ModelRun(model, settings);
    return gibbs ? run.byGibbs() : run.byGradient();
  }

  private Posterior byGibbs() {
    Sweep sweep = new Sweep(problem);
    int[] caps = RankSearch.caps(sweep, settings.seed, settings.progress);
    while (true) {
      List<GibbsSampler> samplers = settings.perChain(rng -> new GibbsSampler(sweep, caps, rng));
      List<ModelChain> chains = warmedUp(samplers.stream().map(ModelSampler.ByGibbs::new).toList());
      // The pilot is short and can miss weak factors that a full warm-up finds.
      if (!RankSearch.raise(caps, samplers)) {
        return sample(chains, caps, List.of());
      }
    }
  }

  private Posterior byGradient() {
    int[] caps = RankSearch.firstCaps(problem);
    if (RankSearch.anyMayGrow(problem, caps) && EngineFamily.GIBBS.canRun(problem.model())) {
      caps = RankSearch.caps(new Sweep(problem), settings.seed, settings.progress);
    }
    ModelDensity density = new ModelDensity(problem, caps);
    List<GradientChain> chains =
        settings.perChain(rng -> new GradientChain(density, START_RADIUS, settings, rng));
    return sample(
        warmedUp(
            chains.stream().map(chain -> new ModelSampler.ByGradient(density, chain)).toList()),
        caps,
        chains);
  }

  private List<ModelChain> warmedUp(List<? extends ModelSampler> samplers) {
    DrawSink sink = settings.sink;
    List<ModelChain> chains =
        IntStream.range(0, samplers.size())
            .mapToObj(
                c ->
                    new ModelChain(
                        samplers.get(c),
                        monitors,
                        settings.plan(),
                        sink == null ? null : values -> sink.accept(c, values)))
            .toList();
    ChainRunner.warmUp(chains, settings.plan());
    return chains;
  }

  private Posterior sample(
      List<ModelChain> chains, int[] caps, List<GradientChain> gradientChains) {
    Model model = problem.model();
    if (settings.sink != null) {
      settings.sink.start(
          DrawColumns.names(model, gradientChains.isEmpty() ? List.of() : Transition.STATISTICS));
    }
    ChainRunner.Run run = ChainRunner.run(chains, settings.plan());
    Samples samples = RunSamples.of(monitors.names(), run, settings.warmup, gradientChains);
    List<Draw> light = chains.stream().flatMap(chain -> chain.lightDraws().stream()).toList();
    List<Draw> full = chains.stream().flatMap(chain -> chain.fullDraws().stream()).toList();
    String method = settings.algorithm.label();
    List<String> warnings = new ArrayList<>(problem.warnings());
    warnings.addAll(samples.warnings());
    warnings.addAll(
        fullCaps(new DrawFit(model, new Outcome(method, false, 0, List.of()), light, full), caps));
    Outcome outcome =
        new Outcome(
            method,
            samples.converged(),
            (run.finishedAt() - startedAt) / 1e9,
            List.copyOf(warnings));
    return new SampledFit(model, outcome, light, full, samples);
  }

  private List<String> fullCaps(Fit fit, int[] caps) {
    List<String> warnings = new ArrayList<>();
    for (int t = 0; t < caps.length; t++) {
      WorkingTerm term = problem.terms().get(t);
      if (RankSearch.mayGrow(term, caps[t]) && fit.rank(term.name()) >= caps[t]) {
        warnings.add(
            "Term '"
                + term.name()
                + "' uses all of its "
                + caps[t]
                + " factor columns, so its rank may be higher. Fit again with a larger rank.");
      }
    }
    return warnings;
  }
}
