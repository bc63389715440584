package org.rankwise.mcmc;

import java.nio.file.Path;
import java.time.Duration;
import org.rankwise.mcmc.checkpoint.CheckpointFolder;

/**
 * Where and how often a sampler's run saves its state. A resumed run ends with the same draws as an
 * unbroken one. The files are deleted when the run ends, unless they are {@link #kept}.
 */
public final class Checkpoints {
  private final Path folder;
  private final Duration interval;
  private final boolean resume;
  private final boolean keep;

  private Checkpoints(Path folder, Duration interval, boolean resume, boolean keep) {
    this.folder = folder;
    this.interval = interval;
    this.resume = resume;
    this.keep = keep;
  }

  /** Saves into a folder every 30 seconds, starting afresh. */
  public static Checkpoints in(Path folder) {
    return new Checkpoints(folder, Duration.ofSeconds(30), false, false);
  }

  /** Sets the time between checkpoints. */
  public Checkpoints every(Duration between) {
    return new Checkpoints(folder, between, resume, keep);
  }

  /** Continues from the folder's checkpoint if it holds one, and otherwise starts afresh. */
  public Checkpoints resuming() {
    return new Checkpoints(folder, interval, true, keep);
  }

  /**
   * Saves the finished run too, and leaves it until {@link #discard}. If its results are lost
   * before they are stored, a resumed run returns them without sampling.
   */
  public Checkpoints kept() {
    return new Checkpoints(folder, interval, resume, true);
  }

  /** Deletes the checkpoint's files, and the folder if that leaves it empty. */
  public void discard() {
    new CheckpointFolder(folder, new byte[0]).discard();
  }

  /** Returns the folder. */
  public Path folder() {
    return folder;
  }

  /** Returns the time between checkpoints. */
  public Duration interval() {
    return interval;
  }

  /** Tells whether a run continues from the folder's checkpoint. */
  public boolean resumes() {
    return resume;
  }

  /** Tells whether a finished run leaves its checkpoint. */
  public boolean keeps() {
    return keep;
  }
}
