package org.rankwise.mcmc.chain;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.random.Parallel;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/**
 * Warms chains up and samples them in rounds, trying the stopping rule after each round. Chains
 * advance in slices and meet between them, which is when a checkpoint can be taken.
 */
final class ChainRunner {
  /** The monitored values kept over all chains: 96 MB. */
  private static final long TRACE_BUDGET = 12_000_000;

  private final List<? extends Chain> chains;
  private final RunPlan plan;
  private final List<Thinned<double[]>> traces;
  private final Pauses pauses;
  private int warmed;
  private int drawn;
  private int target;
  private int slice = 1;
  private @Nullable Consumer<IterationRange> delegate;
  private @Nullable ObjIntConsumer<double[]> sink;

  /** The iterations from {@code from} up to {@code to}, of the warm-up or of sampling. */
  record IterationRange(boolean warming, int from, int to) {}

  /** How sampling ended, and the {@link System#nanoTime} of the last draw. */
  record End(Trace trace, Verdict verdict, long finishedAt) {}

  /** An action to take while all chains are at rest, and roughly how often it wants a turn. */
  record Pauses(long nanos, Runnable action) {
    /** No pauses. */
    static final Pauses NONE = new Pauses(Long.MAX_VALUE, () -> {});
  }

  /** Prepares a run. */
  ChainRunner(List<? extends Chain> chains, RunPlan plan, Pauses pauses) {
    this.chains = chains;
    this.plan = plan;
    this.pauses = pauses;
    int quantities = chains.get(0).monitored().length;
    traces = chains.stream().map(chain -> plan.<double[]>store(quantities, TRACE_BUDGET)).toList();
    target = plan.nextCheck(0);
  }

  /** Returns each chain's draws so far. */
  int drawn() {
    return drawn;
  }

  int chains() {
    return chains.size();
  }

  /** Saves or restores the run's progress and its chains. */
  void saveOrRestore(Checkpoint checkpoint) {
    warmed = checkpoint.count(warmed);
    drawn = checkpoint.count(drawn);
    target = checkpoint.count(target);
    IntStream.range(0, chains.size()).forEach(chain -> saveOrRestoreChain(chain, checkpoint));
  }

  /** Saves or restores one chain and its monitored draws. */
  void saveOrRestoreChain(int chain, Checkpoint checkpoint) {
    traces.get(chain).saveOrRestore(checkpoint, new double[0], checkpoint::array);
    chains.get(chain).saveOrRestore(checkpoint);
  }

  /** Sets the receiver of each later draw and its chain. */
  void streamTo(ObjIntConsumer<double[]> receiver) {
    sink = receiver;
  }

  /** Hands the sink a draw. */
  void stream(int chain, double[] values) {
    Objects.requireNonNull(sink).accept(values, chain);
  }

  /** Leaves it to {@code mover} to take all chains and their traces through each leg. */
  void delegateTo(Consumer<IterationRange> mover) {
    delegate = mover;
  }

  /** Takes one chain through a leg. */
  void run(int chain, IterationRange range, Runnable afterEach) {
    Chain moved = chains.get(chain);
    for (int iteration = range.from(); iteration < range.to(); iteration++) {
      try {
        if (range.warming()) {
          moved.warmUp(iteration, plan.warmup());
        } else {
          moved.advance(iteration);
          traces.get(chain).offer(iteration, moved::monitored);
          if (sink != null) {
            stream(chain, moved.streamed());
          }
        }
      } catch (ArithmeticException failure) {
        throw Failures.located(
            "Stopped at "
                + (range.warming() ? "warm-up" : "sampling")
                + " iteration "
                + (iteration + 1),
            failure);
      }
      afterEach.run();
    }
  }

  /** Runs what is left of the warm-up. */
  void warmUp() {
    while (warmed < plan.warmup()) {
      warmed = advance(true, warmed, plan.warmup());
      pauses.action().run();
    }
  }

  /** Makes the warm-up due again, as after a change to the model. */
  void restartWarmUp() {
    warmed = 0;
  }

  /** Samples to the end of the plan. */
  End sample() {
    StoppingRule rule = new StoppingRule(plan.threads());
    while (true) {
      while (drawn < target) {
        drawn = advance(false, drawn, target);
        pauses.action().run();
      }
      long finishedAt = System.nanoTime();
      boolean last = drawn == plan.lastCheck();
      Trace trace = new Trace(traces.stream().map(Thinned::items).toList());
      Optional<Verdict> verdict = rule.judge(trace, last);
      if (verdict.isPresent() && (last || verdict.get().converged())) {
        return new End(trace, verdict.get(), finishedAt);
      }
      target = plan.nextCheck(drawn);
    }
  }

  /** Takes every chain through one slice and returns where it ends. Its size affects no draw. */
  private int advance(boolean warming, int from, int limit) {
    int to = pauses.nanos() == Long.MAX_VALUE ? limit : (int) Math.min(limit, (long) from + slice);
    AtomicLong done = new AtomicLong((long) chains.size() * from);
    long start = System.nanoTime();
    IterationRange range = new IterationRange(warming, from, to);
    String stage = warming ? "warming up" : "sampling";
    long total = (long) chains.size() * limit;
    if (delegate == null) {
      Runnable report =
          () -> Reports.advance(plan.progress(), stage, done.incrementAndGet(), total);
      Parallel.forEach(chains.size(), plan.threads(), c -> run(c, range, report));
    } else {
      delegate.accept(range);
      Reports.advance(plan.progress(), stage, (long) chains.size() * to, total);
    }
    double affordable = 0.25 * pauses.nanos() * (to - from) / (System.nanoTime() - start + 1);
    slice = (int) Math.max(1, Math.min(4.0 * slice, affordable));
    return to;
  }
}
