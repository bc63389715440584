package org.rankwise.mcmc;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.kernel.Tuning;

/** The options of a run. {@link Mcmc} copies them before each change. */
final class Settings {
  /** Beyond this many observations the default cap on draws falls, to bound the wait. */
  private static final double LARGE_TABLE = 100_000;

  private static final double LEAST_CAP_SHARE = 0.125;

  final Algorithm algorithm;
  int chains = 4;
  int warmup;
  OptionalInt draws = OptionalInt.empty();
  OptionalInt maxDraws = OptionalInt.empty();
  long seed = 1;
  int threads = Parallel.defaultThreads();
  double targetAcceptance;
  OptionalDouble stepSize = OptionalDouble.empty();
  Metric metric = Metric.DIAGONAL;
  Progress progress = Progress.none();
  @Nullable DrawSink sink;

  /** What the sink is shown, if that is not the sampled model itself. */
  @Nullable DrawColumns streamed;

  @Nullable Fit start;
  @Nullable Checkpoints checkpoints;

  /** Present in a process that runs this one chain of another's fit. */
  OptionalInt onlyChain = OptionalInt.empty();

  Settings(Algorithm algorithm) {
    this.algorithm = algorithm;
    warmup = algorithm.warmup;

    targetAcceptance = algorithm.targetAcceptance;
  }

  Settings copy() {
    Settings copy = new Settings(algorithm);
    copy.chains = chains;
    copy.warmup = warmup;
    copy.draws = draws;
    copy.maxDraws = maxDraws;
    copy.seed = seed;
    copy.threads = threads;
    copy.targetAcceptance = targetAcceptance;
    copy.stepSize = stepSize;
    copy.metric = metric;
    copy.progress = progress;
    copy.sink = sink;
    copy.streamed = streamed;
    copy.start = start;
    copy.checkpoints = checkpoints;
    copy.onlyChain = onlyChain;
    return copy;
  }

  /** Plans a run on a table with this many observations, or 0 for a user's own target. */
  RunPlan plan(int observations) {
    double share = Math.max(LEAST_CAP_SHARE, Math.min(1, LARGE_TABLE / observations));
    return new RunPlan(
        chains,
        warmup,
        draws,
        maxDraws.orElse((int) (share * algorithm.maxDraws)),
        threads,
        progress);
  }

  Tuning tuning() {
    return new Tuning(
        targetAcceptance,
        algorithm.stiffness(),
        stepSize,
        metric != Metric.IDENTITY && stepSize.isEmpty(),
        metric == Metric.DENSE);
  }

  /** Makes one thing per chain, each with that chain's own random stream. */
  <T> List<T> perChain(Function<Rng, T> maker) {
    if (onlyChain.isPresent()) {
      return List.of(maker.apply(Rng.stream(seed, onlyChain.getAsInt())));
    }
    return Parallel.map(chains, threads, chain -> maker.apply(Rng.stream(seed, chain)));
  }
}
