package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.chain.ChainRunner;
import org.rankwise.chain.RunPlan;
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

  private final Settings settings;
  private final Problem problem;
  private final int[] ranks;
  private final List<ModelSampler> samplers;
  private final List<GradientChain> gradientChains;

  private ModelRun(Model model, Settings settings) {
    this.settings = settings;
    problem = Problem.of(model);
    if (settings.algorithm == Algorithm.GIBBS) {
      Sweep sweep = new Sweep(problem);
      int[] caps = RankSearch.caps(sweep, settings.seed, settings.progress);
      ranks = caps;
      gradientChains = List.of();
      samplers =
          settings.perChain(rng -> new ModelSampler.ByGibbs(new GibbsSampler(sweep, caps, rng)));
    } else {
      ranks = gradientCaps(problem, settings);
      ModelDensity density = new ModelDensity(problem, ranks);
      gradientChains =
          settings.perChain(rng -> new GradientChain(density, START_RADIUS, settings, rng));
      samplers =
          gradientChains.stream()
              .<ModelSampler>map(chain -> new ModelSampler.ByGradient(density, chain))
              .toList();
    }
  }

  static Posterior fit(Model model, Settings settings) {
    (settings.algorithm == Algorithm.GIBBS ? EngineFamily.GIBBS : EngineFamily.GRADIENT)
        .require(model, settings.algorithm.label());
    long start = System.nanoTime();
    return new ModelRun(model, settings).run(start);
  }

  private static int[] gradientCaps(Problem problem, Settings settings) {
    int[] first = RankSearch.firstCaps(problem);
    boolean open =
        IntStream.range(0, first.length)
            .anyMatch(t -> RankSearch.mayGrow(problem.terms().get(t), first[t]));
    return open && EngineFamily.GIBBS.canRun(problem.model())
        ? RankSearch.caps(new Sweep(problem), settings.seed, settings.progress)
        : first;
  }

  private Posterior run(long start) {
    Model model = problem.model();
    Monitors monitors = new Monitors(model);
    RunPlan plan = settings.plan();
    DrawSink sink = settings.sink;
    if (sink != null) {
      sink.start(
          DrawColumns.names(model, gradientChains.isEmpty() ? List.of() : Transition.STATISTICS));
    }
    List<ModelChain> chains =
        IntStream.range(0, samplers.size())
            .mapToObj(
                c ->
                    new ModelChain(
                        samplers.get(c),
                        monitors,
                        plan,
                        sink == null ? null : values -> sink.accept(c, values)))
            .toList();
    Samples samples =
        RunSamples.of(
            monitors.names(), ChainRunner.run(chains, plan), plan.warmup(), gradientChains);
    double seconds = (System.nanoTime() - start) / 1e9;
    List<Draw> light = chains.stream().flatMap(chain -> chain.lightDraws().stream()).toList();
    List<Draw> full = chains.stream().flatMap(chain -> chain.fullDraws().stream()).toList();
    String method = settings.algorithm.label();
    List<String> warnings = new ArrayList<>(problem.warnings());
    warnings.addAll(samples.warnings());
    warnings.addAll(
        fullCaps(new DrawFit(model, new Outcome(method, false, 0, List.of()), light, full)));
    return new SampledFit(
        model,
        new Outcome(method, samples.converged(), seconds, List.copyOf(warnings)),
        light,
        full,
        samples);
  }

  private List<String> fullCaps(Fit fit) {
    List<String> warnings = new ArrayList<>();
    for (int t = 0; t < ranks.length; t++) {
      WorkingTerm term = problem.terms().get(t);
      if (RankSearch.mayGrow(term, ranks[t]) && fit.rank(term.name()) >= ranks[t]) {
        warnings.add(
            "Term '"
                + term.name()
                + "' uses all of its "
                + ranks[t]
                + " factor columns, so its rank may be higher. Fit again with a larger rank.");
      }
    }
    return warnings;
  }
}
