package org.rankwise.mode.lasso;

import java.util.concurrent.CancellationException;
import org.rankwise.core.random.Parallel;
import org.rankwise.fit.Progress;

/** When an iterative solver stops, and who may cancel it. */
public record Accuracy(double tolerance, int maxIterations, Progress progress) {
  /** Returns the accuracy that is at most this strict. */
  public Accuracy loosened(double coarser) {
    return withTolerance(Math.max(tolerance, coarser));
  }

  /** Returns the accuracy with another tolerance. */
  public Accuracy withTolerance(double other) {
    return new Accuracy(other, maxIterations, progress);
  }

  /** Ends the job if the listener asks for it, or it is interrupted. */
  public void checkCancelled() {
    Parallel.stopIfInterrupted();
    if (progress.isCancelled()) {
      throw new CancellationException("The fit was cancelled.");
    }
  }
}
