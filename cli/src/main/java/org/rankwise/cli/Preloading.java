package org.rankwise.cli;

import java.io.File;
import java.util.List;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.model.Backend;
import org.rankwise.output.report.Report;

/**
 * Loads what a fit will need later on a core that is idle while the arguments and data are read.
 */
final class Preloading {
  private static final List<String> FITTING = List.of("regress", "complete", "decompose", "panel");

  /** Files of fewer bytes in all seldom hold a table for which OpenBLAS is loaded. */
  private static final long NATIVE_BYTES = 16_000;

  private Preloading() {}

  /** Starts, if the arguments ask for a fit. No result depends on it. */
  static void start(String... args) {
    if (args.length > 1
        && FITTING.contains(args[0])
        && Runtime.getRuntime().availableProcessors() > 1) {
      new Thread(() -> load(args), "rankwise-preloading").start();
    }
  }

  private static void load(String... args) {
    if (needsNative(args)) {
      loadNative();
    }

    // Any diagnosis loads the special functions, whose tables take a while.
    Diagnostics.of(new double[][] {{1, 4, 2, 8, 5, 7}});
    Report.preload();
  }

  private static boolean needsNative(String... args) {
    long bytes = 0;
    for (String word : args) {
      if (word.startsWith("--backend")) {
        return false;
      }
      File file = new File(word.substring(word.lastIndexOf('=') + 1));
      bytes += file.isFile() ? file.length() : 0;
    }
    return bytes >= NATIVE_BYTES;
  }

  /** A process must not exit while a native library is half loaded, so a hook waits for it. */
  private static void loadNative() {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(Backend::inUse));
    } catch (IllegalStateException exiting) {
      return;
    }
    Backend.inUse();
  }
}
