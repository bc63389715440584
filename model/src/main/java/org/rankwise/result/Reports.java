package org.rankwise.result;

import java.util.concurrent.CancellationException;
import org.rankwise.fit.Progress;
import org.rankwise.random.Parallel;

/** The one way in which engines talk to a {@link Progress}. */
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
