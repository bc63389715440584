package org.rankwise.cli;

import java.io.File;
import org.rankwise.model.Backend;

/** Loads OpenBLAS on an idle core while the arguments and the data are read. */
final class EarlyBackend {
  /** Files of fewer bytes in all seldom hold a table for which it is loaded. */
  private static final long LEAST_BYTES = 16_000;

  private EarlyBackend() {}

  /** Starts loading if the arguments name enough data and leave the back end to us. */
  static void loadFor(String... args) {
    long bytes = 0;
    for (String word : args) {
      if (word.startsWith("--backend")) {
        return;
      }
      File file = new File(word.substring(word.lastIndexOf('=') + 1));
      bytes += file.isFile() ? file.length() : 0;
    }
    if (bytes >= LEAST_BYTES) {
      Thread loader = new Thread(Backend::inUse, "rankwise-backend");
      // A process must not exit while a native library is half loaded.
      Runtime.getRuntime().addShutdownHook(new Thread(() -> await(loader)));
      loader.start();
    }
  }

  private static void await(Thread loader) {
    try {
      loader.join();
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
    }
  }
}
