package org.rankwise.output.memory;

import java.util.Locale;
import org.rankwise.data.BadInputException;

/** Says when a job is too large for the Java heap, and how to get a larger one. */
public final class Heap {
  private static final double MEGABYTE = 1 << 20;

  /** A collector needs room beyond the live data. */
  private static final double HEADROOM = 1.6;

  /** Estimates are the least that a job needs, and a long run keeps more draws than that. */
  private static final double SPARE_MEGABYTES = 400;

  private Heap() {}

  /** Refuses a job, such as "The fit", that needs more than the whole heap. */
  public static void require(String job, double bytes) {
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s needs about %.0f MB of memory or more, but the heap has %.0f MB. Give it more, as in JAVA_OPTS=-Xmx%.0fm.",
              job,
              bytes / MEGABYTE,
              megabytes(),
              HEADROOM * bytes / MEGABYTE + SPARE_MEGABYTES));
    }
  }

  /** Returns the message for a job that ran out of memory all the same. */
  public static String exhausted() {
    return String.format(
        Locale.ROOT,
        "The job ran out of memory in a heap of %.0f MB. Give it more, as in JAVA_OPTS=-Xmx%.0fm.",
        megabytes(),
        4 * megabytes());
  }

  private static double megabytes() {
    return Runtime.getRuntime().maxMemory() / MEGABYTE;
  }
}
