package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Outcome;
import org.rankwise.core.family.Family;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.core.problem.Groups;
import org.rankwise.core.problem.LatentDrawCheck;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.Table;
import org.rankwise.mcmc.chain.Hosting;
import org.rankwise.mcmc.chain.Run;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.chain.Target;
import org.rankwise.mcmc.checkpoint.Fingerprint;
import org.rankwise.mcmc.gibbs.GibbsSampler;
import org.rankwise.mcmc.gibbs.RankSearch;
import org.rankwise.mcmc.gibbs.Sweep;
import org.rankwise.mcmc.gradient.ModelDensity;
import org.rankwise.mcmc.kernel.Transition;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** A table model as the target of a run, and the posterior that its chains make. */
final class ModelRun implements Target<ModelChain> {
  /** Model parameters are in units of the data's spread, so starts need not be far apart. */
  private static final double START_RADIUS = 0.5;

  /** Beyond this many observations the default cap on draws falls, to bound the wait. */
  private static final double LARGE_TABLE = 100_000;

  private static final double LEAST_CAP_SHARE = 0.125;

  private final Model model;
  private final Settings settings;
  private final UnaryOperator<Posterior> view;
  private final Problem problem;
  private final DrawColumns columns;
  private @Nullable Sweep sweep;

  /** Takes the model to sample, and what turns its posterior into that of the user's model. */
  ModelRun(Model model, Settings settings, UnaryOperator<Posterior> view) {
    settings.algorithm.family().require(model, settings.algorithm.label());
    this.model = model;
    this.settings = settings;
    this.view = view;
    problem = Problem.of(model);
    columns = Objects.requireNonNullElse(settings.streamed, new DrawColumns(model, draw -> draw));
  }

  /** Prepares a user's model, alike for a local run and for both sides of a hosted one. */
  static ModelRun of(Model model, Settings settings) {
    return MergedCopies.run(settings.algorithm.family().resolve(model), settings);
  }

  Posterior fit() {
    return view.apply(gather(Run.sample(this, settings)));
  }

  byte[] answer(byte[] request, int threads) {
    return Hosting.answer(this, settings, request, threads);
  }

  @Override
  public void identify(Fingerprint fingerprint) {
    fingerprint.facts(
        settings.algorithm, settings.tuning(), settings.start == null, model.scaling(), model);
    Table y = model.responses();
    fingerprint.table(y);
    model.weights().ifPresent(fingerprint::table);
    model.offset().ifPresent(fingerprint::table);
    if (model.likelihood() instanceof Family.Limited own) {
      fingerprint.table(own.lower());
      fingerprint.table(own.upper());
    }
    for (Term term : model.terms()) {
      fingerprint.facts(term.rowSets(), term.columnSets(), TermShape.freeSize(term, y));
      Groups.of(term.rowDesign(), y.rowNames())
          .ifPresent(groups -> fingerprint.facts(Arrays.toString(groups.levels())));
      term.predictors().ifPresent(fingerprint::table);
      TermShape.columnMatrix(term, y).map(Table::of).ifPresent(fingerprint::table);
    }
  }

  @Override
  public int[] caps() {
    if (settings.start != null) {
      return RankSearch.capsAround(problem, settings.start);
    }
    if (settings.algorithm == Algorithm.GIBBS) {
      return RankSearch.caps(sweep(settings), settings.seed, settings.progress);
    }
    int[] first = RankSearch.firstCaps(problem);
    return RankSearch.anyMayGrow(problem, first) && EngineFamily.GIBBS.canRun(model)
        ? RankSearch.caps(new Sweep(problem, settings.threads), settings.seed, settings.progress)
        : first;
  }

  @Override
  public List<ModelChain> start(int[] caps, RunOptions options, RunPlan plan) {
    List<ModelSampler> samplers;
    if (settings.algorithm == Algorithm.GIBBS) {
      Sweep shared = sweep(options);
      samplers =
          options.perChain(
              rng -> new ModelSampler.ByGibbs(new GibbsSampler(shared, caps, settings.start, rng)));
    } else {
      ModelDensity density = new ModelDensity(problem, caps);
      samplers =
          options.perChain(
              rng ->
                  new ModelSampler.ByGradient(
                      density,
                      new GradientChain(density, START_RADIUS, settings, options.progress, rng)));
    }
    Monitors monitors = new Monitors(model, samplers.get(0).draw());
    return samplers.stream()
        .map(sampler -> new ModelChain(sampler, monitors, columns, plan, problem.cells()))
        .toList();
  }

  @Override
  public boolean raise(int[] caps, List<ModelChain> chains) {
    return RankSearch.raise(caps, gibbs(chains));
  }

  @Override
  public List<String> quantities(ModelChain chain) {
    return chain.monitors.names();
  }

  @Override
  public List<String> streamed(ModelChain chain) {
    return columns.names(
        chain.draw(), settings.algorithm == Algorithm.GIBBS ? List.of() : Transition.STATISTICS);
  }

  @Override
  public int maxDraws() {
    double share = Math.min(1, LARGE_TABLE / model.responses().observations());
    return (int) (Math.max(LEAST_CAP_SHARE, share) * settings.algorithm.maxDraws);
  }

  /** The pilot and the chains share one sweep. */
  private Sweep sweep(RunOptions options) {
    if (sweep == null) {
      sweep = new Sweep(problem, options.threads / options.chains);
    }
    return sweep;
  }

  private static List<GibbsSampler> gibbs(List<ModelChain> chains) {
    return samplers(chains, ModelSampler.ByGibbs.class).map(ModelSampler.ByGibbs::sampler).toList();
  }

  private static <S> Stream<S> samplers(List<ModelChain> chains, Class<S> kind) {
    return chains.stream().map(chain -> chain.sampler).filter(kind::isInstance).map(kind::cast);
  }

  private Posterior gather(Run.Result<ModelChain> run) {
    List<ModelChain> chains = run.chains();
    List<GibbsSampler> gibbsChains = gibbs(chains);
    int[] caps = run.caps();
    Samples samples =
        RunSamples.of(
            run.monitored(),
            samplers(chains, ModelSampler.ByGradient.class)
                .map(ModelSampler.ByGradient::chain)
                .toList());
    List<Draw> light = chains.stream().flatMap(chain -> chain.lightDraws().stream()).toList();
    List<Draw> full = chains.stream().flatMap(chain -> chain.fullDraws().stream()).toList();
    DMatrixRMaj mean =
        chains.stream()
            .flatMap(chain -> chain.meanPredictions(samples.iterations()).stream())
            .reduce((sum, next) -> CommonOps_DDRM.add(sum, next, sum))
            .map(sum -> Matrices.scaled(sum, 1.0 / chains.size()))
            .orElse(null);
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
            settings.algorithm.label(), samples.converged(), run.seconds(), List.copyOf(warnings));
    return new SampledFit(model, outcome, light, full, mean, samples);
  }
}
