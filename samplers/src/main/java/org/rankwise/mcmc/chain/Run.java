package org.rankwise.mcmc.chain;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.rankwise.core.draws.Lazy;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.checkpoint.Checkpointer;

/**
 * Takes any target's chains from their start, or from a checkpoint, to the end of the stopping
 * rule: here or on a host, streaming their draws and saving their state on the way.
 */
public final class Run<C extends Chain> {
  private final Target<C> target;
  private final RunOptions options;
  private final Checkpointer checkpointer;
  private final int[] caps;
  private final List<C> chains;
  private final ChainRunner runner;
  private long startedAt;

  /**
   * A finished run.
   *
   * @param seconds up to the last draw, with the pilot and any time before a checkpoint
   */
  public record Result<C>(List<C> chains, int[] caps, Monitored monitored, double seconds) {}

  private Run(
      Target<C> target, RunOptions options, Checkpointer checkpointer, int[] caps, long startedAt) {
    this.target = target;
    this.options = options;
    this.checkpointer = checkpointer;
    this.caps = caps;
    this.startedAt = startedAt;
    RunPlan plan = options.plan(target);
    chains = target.start(caps, options, plan);
    runner =
        new ChainRunner(
            chains,
            plan,
            new ChainRunner.Pauses(
                checkpointer.intervalNanos(), () -> checkpointer.saveIfDue(this::save)));
  }

  /** Samples a target. */
  public static <C extends Chain> Result<C> sample(Target<C> target, RunOptions options) {
    long now = System.nanoTime();
    Supplier<byte[]> fingerprint = new Lazy<>(() -> options.fingerprint(target));
    try (Checkpointer checkpointer = Checkpointer.of(options.checkpoints, fingerprint)) {
      Function<int[], Run<C>> start = caps -> new Run<>(target, options, checkpointer, caps, now);
      Run<C> run =
          checkpointer.resumes()
              ? checkpointer.restore(
                  saved -> {
                    Run<C> resumed = start.apply(saved.counts(new int[0]));
                    resumed.saveOrRestore(saved);
                    return resumed;
                  })
              : start.apply(target.caps());
      if (options.host != null) {
        run.runner.delegateTo(
            new Hosting(options.host, fingerprint.get(), run.caps, run.runner)::send);
      }
      run.warmUp();
      run.openSink();
      Result<C> result = run.draw();
      checkpointer.finish(run::save);
      return result;
    }
  }

  private void warmUp() {
    runner.warmUp();
    // A pilot is short and can miss weak factors that a full warm-up finds.
    while (runner.drawn() == 0 && options.warmup > 0 && target.raise(caps, chains)) {
      runner.restartWarmUp();
      runner.warmUp();
    }
  }

  private void openSink() {
    RunOptions.Sink sink = options.sink;
    if (sink != null) {
      List<String> names = target.streamed(chains.get(0));
      sink.names().accept(names);
      runner.streamTo(
          checkpointer.journalled(
              (values, chain) -> sink.draws().accept(chain, values),
              chains.size(),
              names.size(),
              runner.drawn()));
    }
  }

  private Result<C> draw() {
    ChainRunner.End end = runner.sample();
    Monitored monitored =
        new Monitored(
            target.quantities(chains.get(0)),
            end.trace(),
            end.verdict(),
            options.warmup,
            runner.drawn());
    return new Result<>(chains, caps, monitored, (end.finishedAt() - startedAt) / 1e9);
  }

  /** The caps come first, since chains must be made before they can be restored. */
  private void save(Checkpoint checkpoint) {
    checkpoint.counts(caps);
    saveOrRestore(checkpoint);
  }

  private void saveOrRestore(Checkpoint checkpoint) {
    long now = System.nanoTime();
    startedAt = now - (long) checkpoint.number((double) (now - startedAt));
    runner.saveOrRestore(checkpoint);
  }
}
