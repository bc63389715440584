package org.rankwise.cli.fitting;

import java.util.function.Function;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;

/**
 * Runs a step once, as soon as an engine is under way. An engine refuses a model before it reports
 * any progress, so a refusal is not buried under warnings about a fit that never starts.
 */
final class FitStart implements Progress {
  private final Progress progress;
  private final Runnable step;
  private boolean started;

  private FitStart(Progress progress, Runnable step) {
    this.progress = progress;
    this.step = step;
  }

  /** Fits, and runs the step at the first report of progress or, failing that, at the end. */
  static Fit fit(Function<Progress, Fit> engine, Progress progress, Runnable step) {
    FitStart start = new FitStart(progress, step);
    Fit fit = engine.apply(start);
    start.begin();
    return fit;
  }

  @Override
  public void report(String stage, long done, long total) {
    begin();
    progress.report(stage, done, total);
  }

  @Override
  public boolean isCancelled() {
    return progress.isCancelled();
  }

  private synchronized void begin() {
    if (!started) {
      started = true;
      step.run();
    }
  }
}
