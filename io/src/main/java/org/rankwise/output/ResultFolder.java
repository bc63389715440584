package org.rankwise.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.rankwise.core.check.Advice;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.Checkpoints;
import org.rankwise.output.text.FailureText;

/**
 * A folder whose results are replaced only by a complete new set. New files gather in a hidden
 * subfolder until {@link #commit}; closing without it discards them. A file that we did not write,
 * or that was changed since, is never replaced or removed.
 */
public final class ResultFolder implements AutoCloseable {
  /** The name of the saved fit. */
  public static final String SAVED_FIT = "fit.rankwise";

  private final Path folder;
  private final Path hidden;
  private final Path staging;
  private final Path manifest;
  // Its presence says that the staged set is complete, so an interrupted swap can be finished.
  private final Path nextManifest;
  private final boolean created;
  private final FileChannel lock;
  private final Set<String> staged = new LinkedHashSet<>();
  private boolean sampled;

  /** Writes one text file. */
  @FunctionalInterface
  public interface Content {
    /** Writes the whole file. */
    void writeTo(Writer out) throws IOException;
  }

  private ResultFolder(Path folder) throws IOException {
    this.folder = folder;
    hidden = folder.resolve(".rankwise");
    staging = hidden.resolve("staging");
    manifest = hidden.resolve("files");
    nextManifest = hidden.resolve("next-files");
    created = !Files.isDirectory(folder);
    if (created) {
      Files.createDirectories(folder);
    }
    Files.createDirectories(hidden);
    lock =
        FileChannel.open(
            hidden.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  /** Opens a folder, making it if need be, or refuses one that is unwritable or in use. */
  public static ResultFolder open(Path folder) {
    try {
      ResultFolder opened = new ResultFolder(folder);
      try {
        opened.start();
      } catch (IOException | RuntimeException failure) {
        opened.lock.close();
        throw failure;
      }
      return opened;
    } catch (IOException failure) {
      throw new BadInputException(
          "Cannot write to %s: %s. Choose %s."
              .formatted(folder, FailureText.of(failure), Advice.OTHER_FOLDER),
          failure);
    }
  }

  /** Refuses now, and not after the fit, if a file of the user's has one of these names. */
  public void reserve(Collection<String> names) {
    try {
      Manifest earlier = Manifest.read(manifest);
      for (String name : names) {
        Path file = folder.resolve(name);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !earlier.owns(file)) {
          throw new BadInputException(
              file
                  + " would be overwritten, but Rankwise did not write it or it has been changed"
                  + " since. Move it or choose "
                  + Advice.OTHER_FOLDER
                  + ".");
        }
      }
    } catch (IOException failure) {
      throw new WriteFailure(folder, failure);
    }
  }

  /** Adds a file to the new set and returns the place at which to write it. */
  public synchronized Path stage(String name) {
    staged.add(name);
    return staging.resolve(name);
  }

  /** Returns where a sampler may keep checkpoints. They outlast a run that is interrupted. */
  public Path checkpointFolder() {
    return hidden.resolve("checkpoint");
  }

  /**
   * Returns a sampler's checkpoints, which stay until {@link #commit} has put the results in place.
   */
  public synchronized Checkpoints checkpoints() {
    sampled = true;
    return Checkpoints.in(checkpointFolder()).kept();
  }

  /** Tells whether this run's sampling is on disk, to be resumed. */
  public synchronized boolean holdsSampling() {
    return sampled && Files.isDirectory(checkpointFolder());
  }

  /** Adds a UTF-8 text file to the new set. */
  public void write(String name, Content content) {
    try (Writer out = Files.newBufferedWriter(stage(name))) {
      content.writeTo(out);
    } catch (IOException failure) {
      throw failure(name, failure);
    } catch (UncheckedIOException failure) {
      throw failure(name, Objects.requireNonNull(failure.getCause()));
    }
  }

  /** Explains a failure to write a staged file, under the name that the user knows. */
  public WriteFailure failure(String name, IOException cause) {
    return new WriteFailure(folder.resolve(name), cause);
  }

  /** Replaces the earlier results with the new set, and returns its names. */
  public synchronized List<String> commit() {
    reserve(staged);
    try {
      Path draft = staging.resolve(".files");
      Manifest.of(staging, staged).write(draft);
      // Some file systems report a full disk only when the data are forced out.
      for (Path file : list(staging)) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
          channel.force(false);
        }
      }
      Files.move(draft, nextManifest, StandardCopyOption.ATOMIC_MOVE);
      swap();
    } catch (IOException failure) {
      throw new WriteFailure(folder, failure);
    }
    if (sampled) {
      checkpoints().discard();
    }
    return List.copyOf(staged);
  }

  @Override
  public void close() {
    try {
      try (lock) {
        if (Files.exists(nextManifest)) {
          return;
        }
        clearStaging();
        Files.delete(staging);
      }
      if (list(hidden).size() == 1) {
        Files.delete(hidden.resolve("lock"));
        Files.delete(hidden);
        if (created && list(folder).isEmpty()) {
          Files.delete(folder);
        }
      }
    } catch (IOException failure) {
      throw new WriteFailure(folder, failure);
    }
  }

  private void start() throws IOException {
    if (!tryLock()) {
      throw new BadInputException(
          "Another run is writing to "
              + folder
              + ". Wait for it or choose "
              + Advice.OTHER_FOLDER
              + ".");
    }
    Files.createDirectories(staging);
    if (Files.exists(nextManifest)) {
      swap();
    }
    clearStaging();
  }

  private boolean tryLock() {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    } catch (IOException unsupported) {
      // Some network file systems have no locks, and their users still need results.
      return true;
    }
  }

  /** The old files all go before any new one arrives, so the two sets are never mixed. */
  private void swap() throws IOException {
    Manifest earlier = Manifest.read(manifest);
    for (String name : earlier.names()) {
      if (earlier.owns(folder.resolve(name))) {
        Files.delete(folder.resolve(name));
      }
    }
    Files.deleteIfExists(manifest);
    for (String name : Manifest.read(nextManifest).names()) {
      if (Files.exists(staging.resolve(name))) {
        Files.move(staging.resolve(name), folder.resolve(name));
      }
    }
    Files.move(nextManifest, manifest, StandardCopyOption.ATOMIC_MOVE);
  }

  private void clearStaging() throws IOException {
    for (Path file : list(staging)) {
      Files.delete(file);
    }
  }

  private static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.toList();
    }
  }
}
