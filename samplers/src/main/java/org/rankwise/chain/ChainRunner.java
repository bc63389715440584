package org.rankwise.chain;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.rankwise.random.Parallel;
import org.rankwise.result.Reports;

/** Warms chains up and samples them in rounds, trying the stopping rule after each round. */
public final class ChainRunner {
  /** The monitored values kept over all chains: 96 MB. */
  private static final long TRACE_BUDGET = 12_000_000;

  private final List<? extends Chain> chains;
  private final RunPlan plan;
  private final List<Thinned<double[]>> traces;
  private final AtomicLong steps = new AtomicLong();

  /**
   * A finished run.
   *
   * @param draws the sampling iterations of each chain, before any thinning
   * @param finishedAt the {@link System#nanoTime} of the last draw
   */
  public record Run(Trace trace, Verdict verdict, int draws, long finishedAt) {}

  private ChainRunner(List<? extends Chain> chains, RunPlan plan) {
    this.chains = chains;
    this.plan = plan;
    int quantities = chains.get(0).monitored().length;
    traces = chains.stream().map(chain -> plan.<double[]>store(quantities, TRACE_BUDGET)).toList();
  }

  /** Warms the chains up. */
  public static void warmUp(List<? extends Chain> chains, RunPlan plan) {
    AtomicLong done = new AtomicLong();
    Parallel.forEach(
        chains.size(),
        plan.threads(),
        c -> {
          for (int iteration = 0; iteration < plan.warmup(); iteration++) {
            chains.get(c).warmUp(iteration, plan.warmup());
            Reports.advance(
                plan.progress(),
                "warming up",
                done.incrementAndGet(),
                (long) chains.size() * plan.warmup());
          }
        });
  }

  /** Samples warmed-up chains to the end of the plan. */
  public static Run run(List<? extends Chain> chains, RunPlan plan) {
    return new ChainRunner(chains, plan).run();
  }

  private Run run() {
    StoppingRule rule = new StoppingRule(plan.threads());
    int done = 0;
    while (true) {
      int from = done;
      int target = plan.nextCheck(done);
      Parallel.forEach(chains.size(), plan.threads(), c -> extend(c, from, target));
      done = target;
      long finishedAt = System.nanoTime();
      boolean last = done == plan.lastCheck();
      Trace trace = new Trace(traces.stream().map(Thinned::items).toList());
      Optional<Verdict> verdict = rule.judge(trace, last);
      if (verdict.isPresent() && (last || verdict.get().converged())) {
        return new Run(trace, verdict.get(), done, finishedAt);
      }
    }
  }

  private void extend(int index, int from, int target) {
    Chain chain = chains.get(index);

    for (int iteration = from; iteration < target; iteration++) {
      chain.advance(iteration);
      traces.get(index).offer(iteration, chain::monitored);
      Reports.advance(
          plan.progress(), "sampling", steps.incrementAndGet(), (long) chains.size() * target);
    }
  }
}
