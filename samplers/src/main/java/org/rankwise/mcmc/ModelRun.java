package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.core.problem.LatentDrawCheck;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.mcmc.chain.ChainRunner;
import org.rankwise.mcmc.chain.Hosting;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.checkpoint.Checkpointer;
import org.rankwise.mcmc.gibbs.GibbsSampler;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.mcmc.gibbs.Sweep;
import org.rankwise.mcmc.gradient.ModelDensity;
import org.rankwise.mcmc.kernel.Transition;
import org.rankwise.model.Model;

/** Fits one model: prepares it, starts the chains, runs them and gathers the result. */
final class ModelRun {
  /** Model parameters are in units of the data's spread, so starts need not be far apart. */
  private static final double START_RADIUS = 0.5;

  private final Settings settings;
  private final Problem problem;
  private final Monitors monitors;
  private final Checkpointer checkpointer;
  private final DrawColumns columns;
  private final int[] caps;
  private final List<GibbsSampler> gibbsChains;
  private final List<GradientChain> gradientChains;
  private final List<ModelChain> chains;
  private final ChainRunner runner;
  private @Nullable ObjIntConsumer<double[]> sink;
  private long startedAt = System.nanoTime();

  private ModelRun(
      Model model, Settings settings, Checkpointer checkpointer, int @Nullable [] knownCaps) {
    this.settings = settings;
    this.checkpointer = checkpointer;
    Problem prepared = Problem.of(model);
    problem = prepared;
    columns = Objects.requireNonNullElse(settings.streamed, new DrawColumns(model, draw -> draw));
    List<? extends ModelSampler> samplers;
    if (settings.algorithm == Algorithm.GIBBS) {
      Sweep sweep = new Sweep(problem, settings.threads / settings.chains);
      int[] found =
          knownCaps != null ? knownCaps : gibbsCaps(sweep, settings, checkpointer.resumes());
      caps = found;
      gibbsChains = settings.perChain(rng -> new GibbsSampler(sweep, found, settings.start, rng));
      gradientChains = List.of();
      samplers = gibbsChains.stream().map(ModelSampler.ByGibbs::new).toList();
    } else {
      int[] first = knownCaps != null ? knownCaps : RankSearch.firstCaps(problem);
      boolean piloted =
          knownCaps == null
              && RankSearch.anyMayGrow(problem, first)
              && EngineFamily.GIBBS.canRun(model);
      caps = piloted ? gibbsCaps(new Sweep(problem, settings.threads), settings, false) : first;
      ModelDensity density = new ModelDensity(problem, caps);
      gibbsChains = List.of();
      gradientChains =
          settings.perChain(rng -> new GradientChain(density, START_RADIUS, settings, rng));
      samplers =
          gradientChains.stream()
              .map(chain -> new ModelSampler.ByGradient(density, chain))
              .toList();
    }
    Monitors watched = new Monitors(model, samplers.get(0).draw());
    monitors = watched;
    RunPlan plan = settings.plan(model.responses().observations());
    chains =
        samplers.stream()
            .map(sampler -> new ModelChain(sampler, watched, plan, prepared.cells()))
            .toList();
    runner =
        new ChainRunner(
            chains,
            plan,
            new ChainRunner.Pauses(
                checkpointer.intervalNanos(), () -> checkpointer.saveIfDue(this::saveOrRestore)));
  }

  static Posterior fit(Model model, Settings settings, Hosting.@Nullable Host host) {
    settings.algorithm.family().require(model, settings.algorithm.label());
    try (Checkpointer checkpointer = checkpointer(model, settings)) {
      ModelRun run = new ModelRun(model, settings, checkpointer, null);
      if (host != null) {
        byte[] fingerprint = Fingerprint.of(model, settings);
        run.runner.delegateTo(range -> new HostedRun(settings).send(run, fingerprint, range, host));
      }
      Posterior posterior = run.run();
      checkpointer.finish(run::saveOrRestore);
      return posterior;
    }
  }

  private static Checkpointer checkpointer(Model model, Settings settings) {
    Checkpoints asked = settings.checkpoints;
    return asked == null
        ? Checkpointer.none()
        : Checkpointer.in(
            asked.folder(),
            Fingerprint.of(model, settings),
            asked.interval(),
            asked.resumes(),
            asked.keeps());
  }

  /** Prepares one chain of a run that another process leads. */
  static ModelRun ofOneChain(Model model, Settings settings, int chain, int[] caps) {
    Settings own = settings.copy();
    own.onlyChain = OptionalInt.of(chain);
    own.checkpoints = null;
    return new ModelRun(model, own, Checkpointer.none(), caps);
  }

  int[] caps() {
    return caps.clone();
  }

  /** Saves or restores all that belongs to one chain. */
  void saveOrRestoreChain(int chain, Checkpoint checkpoint) {
    runner.saveOrRestoreTrace(chain, checkpoint);
    chains.get(chain).saveOrRestore(checkpoint);
  }

  /** Takes the only chain through a leg, and returns the draws that a sink is owed. */
  List<double[]> runAlone(ChainRunner.IterationRange range) {
    List<double[]> streamed = new ArrayList<>();
    if (settings.sink != null) {
      chains.get(0).streamTo((statistics, draw) -> streamed.add(columns.values(statistics, draw)));
    }
    runner.run(0, range, () -> {});
    return streamed;
  }

  /** Hands the sink a draw that was made elsewhere. */
  void stream(int chain, double[] values) {
    Objects.requireNonNull(sink).accept(values, chain);
  }

  private static int[] gibbsCaps(Sweep sweep, Settings settings, boolean resuming) {
    if (resuming) {
      // The checkpoint brings the chains' own columns.
      return RankSearch.firstCaps(sweep.problem());
    }
    return settings.start == null
        ? RankSearch.caps(sweep, settings.seed, settings.progress)
        : RankSearch.capsAround(sweep.problem(), settings.start);
  }

  private Posterior run() {
    if (checkpointer.resumes()) {
      checkpointer.restore(this::saveOrRestore);
    }
    runner.warmUp();
    // The pilot is short and can miss weak factors that a full warm-up finds.
    while (runner.drawn() == 0 && settings.warmup > 0 && RankSearch.raise(caps, gibbsChains)) {
      runner.restartWarmUp();
      runner.warmUp();
    }
    if (settings.sink != null) {
      DrawSink given = settings.sink;
      List<String> names =
          columns.names(
              chains.get(0).draw(), gradientChains.isEmpty() ? List.of() : Transition.STATISTICS);
      given.start(names);
      sink =
          checkpointer.journalled(
              (values, chain) -> given.accept(chain, values),
              chains.size(),
              names.size(),
              runner.drawn());
      IntStream.range(0, chains.size())
          .forEach(
              c ->
                  chains
                      .get(c)
                      .streamTo((statistics, draw) -> stream(c, columns.values(statistics, draw))));
    }
    return gather(runner.sample());
  }

  private void saveOrRestore(Checkpoint checkpoint) {
    long now = System.nanoTime();
    startedAt = now - (long) checkpoint.number((double) (now - startedAt));
    Arrays.setAll(caps, t -> checkpoint.count(caps[t]));
    runner.saveOrRestore(checkpoint);
    chains.forEach(chain -> chain.saveOrRestore(checkpoint));
  }

  private Posterior gather(ChainRunner.Run run) {
    Model model = problem.model();
    Samples samples = RunSamples.of(monitors.names(), run, settings.warmup, gradientChains);
    List<Draw> light = chains.stream().flatMap(chain -> chain.lightDraws().stream()).toList();
    List<Draw> full = chains.stream().flatMap(chain -> chain.fullDraws().stream()).toList();
    DMatrixRMaj mean = chains.get(0).predictionSums().createLike();
    chains.forEach(
        chain ->
            CommonOps_DDRM.addEquals(
                mean, 1.0 / run.draws() / chains.size(), chain.predictionSums()));
    List<String> warnings = new ArrayList<>(problem.warnings());
    if (!gibbsChains.isEmpty()) {
      warnings.addAll(LatentDrawCheck.warnings(model));
    }
    warnings.addAll(samples.warnings());
    for (int t = 0; t < caps.length; t++) {
      WorkingTerm term = problem.terms().get(t);
      if (RankSearch.isFull(term, caps[t], t, gibbsChains)) {
        warnings.add(
            "Term '"
                + term.name()
                + "' uses all of its "
                + caps[t]
                + " factor columns, so its rank may be higher. Fit again with a larger rank or a longer warm-up.");
      }
    }
    Outcome outcome =
        new Outcome(
            settings.algorithm.label(),
            samples.converged(),
            (run.finishedAt() - startedAt) / 1e9,
            List.copyOf(warnings));
    return new SampledFit(model, outcome, light, full, mean.numRows > 0 ? mean : null, samples);
  }
}
