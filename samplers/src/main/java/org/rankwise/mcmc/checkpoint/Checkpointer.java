package org.rankwise.mcmc.checkpoint;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Saves and restores one run, and the draws that it has streamed. */
public final class Checkpointer implements AutoCloseable {
  private final @Nullable CheckpointFolder folder;
  private final long intervalNanos;
  private final boolean keep;
  private @Nullable DrawJournal journal;
  private long savedAt = System.nanoTime();

  private Checkpointer(@Nullable CheckpointFolder folder, long intervalNanos, boolean keep) {
    this.folder = folder;
    this.intervalNanos = intervalNanos;
    this.keep = keep;
  }

  /**
   * Where and how often to save.
   *
   * @param resume whether a checkpoint that is there is continued, or dropped
   * @param keep whether the finished run's checkpoint stays
   */
  public record Plan(Path folder, Duration interval, boolean resume, boolean keep) {}

  /** Follows a plan. Without one, nothing is saved and the fingerprint is never worked out. */
  public static Checkpointer of(@Nullable Plan plan, Supplier<byte[]> fingerprint) {
    if (plan == null) {
      return new Checkpointer(null, Long.MAX_VALUE, false);
    }
    CheckpointFolder folder = new CheckpointFolder(plan.folder(), fingerprint.get());
    if (!plan.resume()) {
      folder.discard();
    }
    return new Checkpointer(folder, plan.interval().toNanos(), plan.keep());
  }

  /** Tells whether there is a checkpoint to continue from. */
  public boolean resumes() {
    return folder != null && folder.holdsState();
  }

  /** Returns the time between checkpoints. */
  public long intervalNanos() {
    return intervalNanos;
  }

  /** Returns the run that {@code reader} makes of the checkpoint. */
  public <T> T restore(Function<Checkpoint, T> reader) {
    return Objects.requireNonNull(folder).load(reader);
  }

  /**
   * Hands a sink the draws made before the checkpoint, and returns where later ones go.
   *
   * @param sink takes a draw and its chain
   * @param width the numbers in a draw
   */
  public ObjIntConsumer<double[]> journalled(
      ObjIntConsumer<double[]> sink, int chains, int width, int alreadyDrawn) {
    if (folder == null) {
      return sink;
    }
    DrawJournal opened = new DrawJournal(sink, folder, alreadyDrawn);
    journal = opened;
    opened.open(chains, width);
    return opened;
  }

  /** Saves the run if the interval has passed. */
  public void saveIfDue(Consumer<Checkpoint> state) {
    if (folder == null || System.nanoTime() - savedAt < intervalNanos) {
      return;
    }
    try {
      if (journal != null) {
        journal.flush();
      }
    } catch (IOException failure) {
      throw folder.unwritable(failure);
    }
    folder.save(state);
    savedAt = System.nanoTime();
  }

  /** Deletes the checkpoint of a run that has ended, or makes it final if it is to be kept. */
  public void finish(Consumer<Checkpoint> state) {
    close();
    if (folder != null) {
      folder.finish(keep, state);
    }
  }

  @Override
  public void close() {
    if (journal != null) {
      journal.close();
    }
  }
}
