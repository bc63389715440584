package org.rankwise.mcmc;

import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rankwise.model.Model;
import org.rankwise.tape.CheckpointFolder;
import org.rankwise.tape.Tape;

/** Saves and restores one run as its {@link Checkpoints} ask, or does nothing if there are none. */
final class Checkpointer implements AutoCloseable {
  private final Settings settings;
  private final @Nullable CheckpointFolder folder;
  private final long intervalNanos;
  private @Nullable DrawJournal journal;
  private long savedAt = System.nanoTime();

  Checkpointer(Model model, Settings settings) {
    this.settings = settings;
    Checkpoints asked = settings.checkpoints;
    folder =
        asked == null
            ? null
            : new CheckpointFolder(asked.folder(), Fingerprint.of(model, settings));
    intervalNanos = asked == null ? Long.MAX_VALUE : asked.interval().toNanos();
    if (folder != null && asked != null && !asked.resumes()) {
      folder.discard();
    }
  }

  boolean resumes() {
    return folder != null && folder.holdsState();
  }

  long intervalNanos() {
    return intervalNanos;
  }

  void restore(Consumer<Tape> state) {
    Objects.requireNonNull(folder).load(state);
  }

  /** Returns the sink to stream to: the user's, behind a journal if the run can be resumed. */
  DrawSink journalled(DrawSink sink, int alreadyDrawn) {
    if (folder == null) {
      return sink;
    }
    journal = new DrawJournal(sink, folder, settings.chains, alreadyDrawn);
    return journal;
  }

  void saveIfDue(Consumer<Tape> state) {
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

  /** Deletes the checkpoint of a run that has ended. */
  void finish() {
    close();
    if (folder != null) {
      folder.discard();
    }
  }

  @Override
  public void close() {
    if (journal != null) {
      journal.close();
    }
  }
}
