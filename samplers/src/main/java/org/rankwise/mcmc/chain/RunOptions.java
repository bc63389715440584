package org.rankwise.mcmc.chain;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.checkpoint.Checkpointer;
import org.rankwise.mcmc.checkpoint.Fingerprint;

/** The options of every run. Whoever changes them works on a copy. */
public class RunOptions {
  public int chains = 4;
  public int warmup = 300;
  public OptionalInt draws = OptionalInt.empty();
  public OptionalInt maxDraws = OptionalInt.empty();
  public long seed = 1;
  public int threads = Parallel.defaultThreads();
  public Progress progress = Progress.none();
  public @Nullable Sink sink;
  public Checkpointer.@Nullable Plan checkpoints;

  /** Turns each request into its {@link Hosting#answer}, in other processes. */
  public @Nullable UnaryOperator<List<byte[]>> host;

  /** Present in a process that runs this one chain of another's run. */
  OptionalInt onlyChain = OptionalInt.empty();

  /** Receives the columns' names once, and then each draw with its chain. */
  public record Sink(Consumer<List<String>> names, BiConsumer<Integer, double[]> draws) {}

  /** Starts with the defaults. */
  public RunOptions() {}

  /** Copies options. */
  public RunOptions(RunOptions other) {
    chains = other.chains;
    warmup = other.warmup;
    draws = other.draws;
    maxDraws = other.maxDraws;
    seed = other.seed;
    threads = other.threads;
    progress = other.progress;
    sink = other.sink;
    checkpoints = other.checkpoints;
    host = other.host;
    onlyChain = other.onlyChain;
  }

  /** Makes one thing for each chain of this process, with that chain's own random stream. */
  public final <T> List<T> perChain(Function<Rng, T> maker) {
    if (onlyChain.isPresent()) {
      return List.of(maker.apply(Rng.stream(seed, onlyChain.getAsInt())));
    }
    return Parallel.map(chains, threads, chain -> maker.apply(Rng.stream(seed, chain)));
  }

  final RunPlan plan(Target<?> target) {
    return new RunPlan(
        chains, warmup, draws, maxDraws.orElse(target.maxDraws()), threads, progress);
  }

  final byte[] fingerprint(Target<?> target) {
    Fingerprint fingerprint = new Fingerprint();
    fingerprint.facts(chains, warmup, draws, maxDraws, seed, sink == null);
    target.identify(fingerprint);
    return fingerprint.digest();
  }
}
