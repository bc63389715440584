package org.rankwise.mcmc;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rankwise.chain.RunPlan;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.kernel.Tuning;
import org.rankwise.random.Parallel;
import org.rankwise.random.Rng;

/** The options of a run. {@link Mcmc} copies them before each change. */
final class Settings {
  final Algorithm algorithm;
  int chains = 4;
  int warmup;
  OptionalInt draws = OptionalInt.empty();
  int maxDraws;
  long seed = 1;
  int threads = Parallel.defaultThreads();
  double targetAcceptance;
  OptionalDouble stepSize = OptionalDouble.empty();
  Metric metric = Metric.DIAGONAL;
  Progress progress = Progress.none();
  @Nullable DrawSink sink;
  @Nullable Fit start;
  @Nullable Checkpoints checkpoints;

  Settings(Algorithm algorithm) {
    this.algorithm = algorithm;
    warmup = algorithm.warmup;
    maxDraws = algorithm.maxDraws;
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
    copy.start = start;
    copy.checkpoints = checkpoints;
    return copy;
  }

  RunPlan plan() {
    return new RunPlan(chains, warmup, draws, maxDraws, threads, progress);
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
    return Parallel.map(chains, threads, chain -> maker.apply(Rng.stream(seed, chain)));
  }
}
