package org.rankwise.study;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.rankwise.check.Checks;
import org.rankwise.data.BadInputException;
import org.rankwise.fit.Progress;
import org.rankwise.random.Parallel;

/**
 * Runs studies. Immutable: each option returns a changed copy. A trial's numbers depend only on the
 * seed, the names of its setting and method, and its replicate's number.
 */
public final class StudyRunner {
  private static final String STAGE = "study";

  private final int replicates;
  private final long seed;
  private final int threads;
  private final Progress progress;

  private StudyRunner(int replicates, long seed, int threads, Progress progress) {
    this.replicates = replicates;
    this.seed = seed;
    this.threads = threads;
    this.progress = progress;
  }

  /** Starts a runner that simulates this many data sets in each setting. */
  public static StudyRunner replicates(int count) {
    Checks.atLeast("The number of replicates", 1, count);
    return new StudyRunner(count, 1, Parallel.defaultThreads(), Progress.none());
  }

  /** Sets the seed; the default is 1. */
  public StudyRunner seed(long chosen) {
    return new StudyRunner(replicates, chosen, threads, progress);
  }

  /** Sets how many trials run at once; the default is one per processor. */
  public StudyRunner threads(int count) {
    return new StudyRunner(
        replicates, seed, Checks.atLeast("The number of threads", 1, count), progress);
  }

  /** Sets a listener, which hears of each finished trial and may cancel those not yet begun. */
  public StudyRunner progress(Progress listener) {
    return new StudyRunner(replicates, seed, threads, listener);
  }

  /** Runs every method on every replicate of every setting. A trial that throws is recorded. */
  public StudyResult run(Study<?> study) {
    List<String> settings = study.settings();
    List<String> methods = study.methods();
    Checks.atLeast("The number of settings", 1, settings.size());
    Checks.atLeast("The number of methods", 1, methods.size());
    long total = (long) settings.size() * methods.size() * replicates;
    if (total > Integer.MAX_VALUE) {
      throw new BadInputException(total + " trials are too many. Ask for fewer replicates.");
    }
    AtomicLong done = new AtomicLong();
    progress.report(STAGE, 0, total);
    IntFunction<Trial> task =
        index -> {
          if (progress.isCancelled() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The study was cancelled.");
          }
          int pair = index / replicates;
          String setting = settings.get(pair / methods.size());
          String method = methods.get(pair % methods.size());
          Trial trial = study.trial(seed, setting, method, index % replicates + 1);
          // Under one lock, so that the listener never sees the count go back.
          synchronized (done) {
            progress.report(STAGE, done.incrementAndGet(), total);
          }
          return trial;
        };
    return new StudyResult(study, Parallel.map((int) total, threads, task));
  }
}
