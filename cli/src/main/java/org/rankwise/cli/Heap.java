package org.rankwise.cli;

/** Says when a job is too large for the Java heap, and how to get a larger one. */
final class Heap {
  private static final long MEGABYTE = 1 << 20;

  private Heap() {}

  /** Returns the message for a job that ran out of memory. */
  static String exhausted() {
    long megabytes = Runtime.getRuntime().maxMemory() / MEGABYTE;
    return "The job ran out of memory in a heap of %d MB. Give it more, as in JAVA_OPTS=-Xmx%dm."
        .formatted(megabytes, 4 * megabytes);
  }
}
