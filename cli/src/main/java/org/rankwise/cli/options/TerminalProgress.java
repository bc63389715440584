package org.rankwise.cli.options;

import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.rankwise.fit.Progress;

/** A progress bar for each stage of a job, drawn on a terminal only and erased at the end. */
public final class TerminalProgress implements Progress, AutoCloseable {
  private static final int WIDTH = 79;

  private final PrintWriter err;
  private final boolean shown;
  private String stage = "";
  private @Nullable ProgressBar bar;

  TerminalProgress(PrintWriter err, boolean quiet) {
    this.err = err;
    // Java cannot tell whether stderr is a terminal, so the launcher says.
    shown = !quiet && Boolean.getBoolean("rankwise.terminal");
  }

  @Override
  public void report(String current, long done, long total) {
    if (shown) {
      advance(current, done, total);
    }
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      bar = null;
      draw(" ".repeat(WIDTH) + "\r");
    }
  }

  private synchronized void advance(String current, long done, long total) {
    if (bar == null || !current.equals(stage)) {
      close();
      stage = current;
      bar =
          new ProgressBarBuilder()
              .setTaskName(current)
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
    bar.maxHint(total).stepTo(done);
  }

  private void draw(String line) {
    err.print("\r" + line);
    err.flush();
  }
}
