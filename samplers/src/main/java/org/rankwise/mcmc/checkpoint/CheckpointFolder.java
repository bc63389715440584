package org.rankwise.mcmc.checkpoint;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.rankwise.data.BadInputException;

/**
 * One run's checkpoint on disk: a fingerprint of the run, its state and a CRC-32, replaced
 * atomically. It is scratch for the same release to resume from, not a format to keep.
 */
public final class CheckpointFolder {
  private static final String STATE = "state.bin";
  private static final String PARTIAL = "state.part";

  private static final int BUFFER_BYTES = 1 << 18;

  private final Path folder;
  private final byte[] fingerprint;

  /** Takes a digest of everything that decides the run's draws. */
  public CheckpointFolder(Path folder, byte[] fingerprint) {
    this.folder = folder;
    this.fingerprint = fingerprint;
  }

  /** Tells whether a checkpoint is there to resume from. */
  public boolean holdsState() {
    return Files.exists(folder.resolve(STATE));
  }

  /** Returns the file in which a chain's streamed draws are journalled. */
  public Path journal(int chain) {
    return folder.resolve("draws-" + chain + ".bin");
  }

  /** Replaces the checkpoint. The earlier one survives any failure. */
  public void save(Consumer<Checkpoint> state) {
    Path partial = folder.resolve(PARTIAL);
    try {
      Files.createDirectories(folder);
      CRC32 checksum = new CRC32();
      try (DataOutputStream out =
          new DataOutputStream(
              new BufferedOutputStream(
                  new CheckedOutputStream(Files.newOutputStream(partial), checksum),
                  BUFFER_BYTES))) {
        Checkpoint checkpoint = Checkpoint.writing(out);
        checkpoint.bytes(fingerprint);
        state.accept(checkpoint);
      }
      Files.write(
          partial,
          ByteBuffer.allocate(Long.BYTES).putLong(checksum.getValue()).array(),
          StandardOpenOption.APPEND,
          StandardOpenOption.SYNC);
      Files.move(partial, folder.resolve(STATE), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException failure) {
      throw unwritable(failure);
    } catch (UncheckedIOException failure) {
      throw unwritable(Objects.requireNonNull(failure.getCause()));
    }
  }

  /**
   * Ends a run: saves its last state if that is to be kept, and otherwise deletes the checkpoint.
   */
  public void finish(boolean keep, Consumer<Checkpoint> state) {
    if (!keep) {
      discard();
      return;
    }
    try {
      save(state);
    } catch (UncheckedIOException noRoom) {
      // The draws are still in memory, and the results may fit where the checkpoint did not.
      try {
        Files.deleteIfExists(folder.resolve(PARTIAL));
      } catch (IOException failure) {
        throw unwritable(failure);
      }
    }
  }

  /** Restores the state, refusing a damaged checkpoint or one of another run. */
  public <T> T load(Function<Checkpoint, T> reader) {
    Path file = folder.resolve(STATE);
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      if (!isIntact(file)) {
        throw new BadInputException(
            "The checkpoint " + file + " is damaged. Start the run afresh.");
      }
      Checkpoint checkpoint = Checkpoint.reading(in);
      if (!Arrays.equals(checkpoint.bytes(fingerprint), fingerprint)) {
        throw new BadInputException(
            "The checkpoint in "
                + folder
                + " belongs to other data, settings, back end or release. Repeat the interrupted run exactly, or start afresh.");
      }
      return reader.apply(checkpoint);
    } catch (IOException failure) {
      throw new BadInputException(
          "Cannot read the checkpoint " + file + ": " + failure.getMessage(), failure);
    }
  }

  /** Deletes the checkpoint's own files, and the folder if that leaves it empty. */
  public void discard() {
    if (!Files.isDirectory(folder)) {
      return;
    }
    try (Stream<Path> listed = Files.list(folder)) {
      boolean foreign = false;
      for (Path file : listed.toList()) {
        if (file.getFileName().toString().matches("state\\.(bin|part)|draws-\\d+\\.bin")) {
          Files.delete(file);
        } else {
          foreign = true;
        }
      }
      if (!foreign) {
        Files.delete(folder);
      }
    } catch (IOException failure) {
      throw unwritable(failure);
    }
  }

  /** Words a failure to write here. */
  public UncheckedIOException unwritable(IOException cause) {
    return new UncheckedIOException(
        "Cannot write the checkpoint in "
            + folder
            + " ("
            + cause.getMessage()
            + "). Free some space or choose another folder.",
        cause);
  }

  private static boolean isIntact(Path file) throws IOException {
    long length = Files.size(file) - Long.BYTES;
    CRC32 checksum = new CRC32();
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file))) {
      new CheckedInputStream(raw, checksum).skipNBytes(Math.max(length, 0));
      return length > 0 && new DataInputStream(raw).readLong() == checksum.getValue();
    }
  }
}
