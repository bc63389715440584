package org.rankwise.mcmc;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.check.Checks;
import org.rankwise.core.problem.EngineFamily;
import org.rankwise.data.BadInputException;
import org.rankwise.density.LogDensity;
import org.rankwise.fit.Engine;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.chain.Run;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.checkpoint.Checkpointer;
import org.rankwise.model.Model;

/**
 * A sampler and its options. Immutable: each option returns a changed copy. A seed fixes the result
 * whatever the number of threads. Unless {@link #draws} is set, sampling goes on until {@link
 * Samples#converged} holds or {@link #maxDraws} is reached.
 */
public final class Mcmc implements Engine {

  private final Settings settings;

  private Mcmc(Settings settings) {
    this.settings = settings;
  }

  /** Blocked Gibbs sampling, the fastest where it applies. */
  public static Mcmc gibbs() {
    return new Mcmc(new Settings(Algorithm.GIBBS));
  }

  /** The multinomial No-U-Turn sampler. */
  public static Mcmc nuts() {
    return new Mcmc(new Settings(Algorithm.NUTS));
  }

  /** The Metropolis-adjusted Langevin algorithm. */
  public static Mcmc mala() {
    return new Mcmc(new Settings(Algorithm.MALA));
  }

  /**
   * Unadjusted Langevin Monte Carlo. Its draws are approximate, with a bias set by the step size.
   */
  public static Mcmc lmc() {
    return new Mcmc(new Settings(Algorithm.LMC));
  }

  /** Returns Gibbs if it can run the model, and otherwise NUTS. */
  public static Mcmc suitedTo(Model model) {
    return EngineFamily.GIBBS.canRun(EngineFamily.GIBBS.resolve(model)) ? gibbs() : nuts();
  }

  /** Sets the number of chains; the default is 4. */
  public Mcmc chains(int count) {
    return with(changed -> changed.chains = Checks.atLeast("The number of chains", 1, count));
  }

  /** Sets each chain's warm-up; the default is 300 for Gibbs, 500 for NUTS and otherwise 2000. */
  public Mcmc warmup(int iterations) {
    return with(changed -> changed.warmup = Checks.atLeast("The warm-up", 0, iterations));
  }

  /** Fixes each chain's draws after warm-up, in place of the stopping rule. */
  public Mcmc draws(int count) {
    return with(
        changed -> changed.draws = OptionalInt.of(Checks.atLeast("The number of draws", 1, count)));
  }

  /**
   * Caps each chain's draws under the stopping rule: 16000 for Gibbs, 8000 for NUTS, else 128000.
   * Beyond 100000 observations these fall in proportion, to no less than an eighth.
   */
  public Mcmc maxDraws(int count) {
    return with(
        changed -> changed.maxDraws = OptionalInt.of(Checks.atLeast("The cap on draws", 1, count)));
  }

  /** Sets the seed; the default is 1. */
  public Mcmc seed(long seed) {
    return with(changed -> changed.seed = seed);
  }

  /** Sets the number of threads; the default is one per processor. */
  public Mcmc threads(int count) {
    return with(changed -> changed.threads = Checks.atLeast("The number of threads", 1, count));
  }

  /** Sets the acceptance rate that warm-up aims for: 0.8 for NUTS, 0.574 for MALA, 0.9 for LMC. */
  public Mcmc targetAcceptance(double rate) {
    requireGradients("a target acceptance");
    return with(
        changed -> changed.targetAcceptance = Checks.fraction("The target acceptance", rate));
  }

  /**
   * Fixes the leapfrog step e, under the identity metric. The Langevin move x + h gradient + sqrt(2
   * h) noise has e = sqrt(2 h).
   */
  public Mcmc stepSize(double step) {
    requireGradients("a step size");
    return with(
        changed -> changed.stepSize = OptionalDouble.of(Checks.positive("The step size", step)));
  }

  /** Sets the metric that warm-up learns; the default is diagonal. */
  public Mcmc metric(Metric metric) {
    requireGradients("a metric");
    return with(changed -> changed.metric = metric);
  }

  /** Sets a listener, which may also cancel the run. */
  public Mcmc progress(Progress listener) {
    return with(changed -> changed.progress = listener);
  }

  /** Streams every draw to a sink. */
  public Mcmc sink(DrawSink sink) {
    return with(changed -> changed.sink = new RunOptions.Sink(sink::start, sink::accept));
  }

  /**
   * Starts Gibbs chains at an earlier fit of the same table, such as a variational one, whose terms
   * are matched by name. Its ranks set the first caps.
   */
  public Mcmc start(Fit fit) {
    if (settings.algorithm != Algorithm.GIBBS) {
      throw new BadInputException("Only Gibbs chains can start from a fit.");
    }
    return with(changed -> changed.start = fit);
  }

  /** Makes a run save its state as it goes, or resume from it. Your own blocks are refused. */
  public Mcmc checkpoints(Checkpoints checkpoints) {
    return with(
        changed ->
            changed.checkpoints =
                new Checkpointer.Plan(
                    checkpoints.folder(),
                    checkpoints.interval(),
                    checkpoints.resumes(),
                    checkpoints.keeps()));
  }

  /** Samples a model's posterior, or refuses and names the engines that can. */
  @Override
  public Posterior fit(Model model) {
    return ModelRun.of(model, settings).fit();
  }

  /** Samples a log density with a gradient sampler, from starts uniform on (-2, 2). */
  public Samples sample(LogDensity density) {
    requireGradients("a log density");
    Run.Result<GradientChain> run = Run.sample(new DensityTarget(density, settings), settings);
    return RunSamples.of(run.monitored(), run.chains());
  }

  /**
   * Runs a Gibbs sampler made of your own blocks.
   *
   * @param start makes each chain's own state
   * @param sweep the blocks, joined by {@link GibbsBlock#andThen}
   * @param monitor the quantities to record
   */
  public <S> Samples sample(
      Function<UniformRandomProvider, S> start,
      GibbsBlock<S> sweep,
      Function<S, double[]> monitor) {
    if (settings.algorithm != Algorithm.GIBBS) {
      throw new BadInputException(
          "Blocks run under Mcmc.gibbs(), not " + settings.algorithm.label() + ".");
    }
    return RunSamples.of(
        Run.sample(new BlockTarget<>(start, sweep, monitor), settings).monitored(), List.of());
  }

  Settings settings() {
    return settings;
  }

  private void requireGradients(String what) {
    if (settings.algorithm == Algorithm.GIBBS) {
      throw new BadInputException("Gibbs cannot use " + what + ". Choose nuts, mala or lmc.");
    }
  }

  private Mcmc with(Consumer<Settings> change) {
    Settings changed = settings.copy();
    change.accept(changed);
    return new Mcmc(changed);
  }
}
