package org.rankwise.core.draws;

import java.util.concurrent.CancellationException;
import org.rankwise.core.random.Parallel;
import org.rankwise.fit.Progress;

/** Passes progress reports from an engine to a {@link Progress}, which may cancel the fit. */
public final class Reports {
  private Reports() {}

  /** Reports a step, or ends the job if the listener has cancelled it or it is interrupted. */
  public static void advance(Progress progress, String stage, long done, long total) {
    Parallel.stopIfInterrupted();
    if (progress.isCancelled()) {
      throw new CancellationException("Cancelled while " + stage + ".");
    }
    progress.report(stage, done, total);
  }
}
