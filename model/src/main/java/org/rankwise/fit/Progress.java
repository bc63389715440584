package org.rankwise.fit;

/**
 * Hears how a long job is going, and may stop it. Calls can come from several threads. Interrupting
 * the thread that started a job cancels it too.
 */
@FunctionalInterface
public interface Progress {
  /** Called as work advances. A stage's total may grow. */
  void report(String stage, long done, long total);

  /** Returning true ends the job with a {@link java.util.concurrent.CancellationException}. */
  default boolean isCancelled() {
    return false;
  }

  /** Returns a listener that does nothing. */
  static Progress none() {
    return (stage, done, total) -> {};
  }
}
