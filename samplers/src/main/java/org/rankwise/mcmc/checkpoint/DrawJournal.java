package org.rankwise.mcmc.checkpoint;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.rankwise.data.BadInputException;

/** Copies a sink's draws to disk, so that a resumed run can hand it the earlier ones again. */
final class DrawJournal implements ObjIntConsumer<double[]>, AutoCloseable {
  private final ObjIntConsumer<double[]> sink;
  private final CheckpointFolder folder;
  private final int alreadyDrawn;
  private final List<DataOutputStream> files = new ArrayList<>();

  DrawJournal(ObjIntConsumer<double[]> sink, CheckpointFolder folder, int alreadyDrawn) {
    this.sink = sink;
    this.folder = folder;
    this.alreadyDrawn = alreadyDrawn;
  }

  void open(int chains, int width) {
    try {
      for (int chain = 0; chain < chains; chain++) {
        Path file = folder.journal(chain);
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        long length = alreadyDrawn * (Integer.BYTES + (long) Double.BYTES * width);
        try (FileChannel channel =
            FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
          if (channel.size() < length) {
            throw new BadInputException(
                "The checkpoint file " + file + " is cut short. Start the run afresh.");
          }
          // Draws made after the checkpoint will be made again.
          channel.truncate(length);
        }
        replay(chain, file);
        files.add(
            new DataOutputStream(
                new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.APPEND))));
      }
    } catch (IOException failure) {
      throw folder.unwritable(failure);
    }
  }

  @Override
  public void accept(double[] values, int chain) {
    try {
      Checkpoint.writing(files.get(chain)).array(values);
    } catch (UncheckedIOException failure) {
      throw folder.unwritable(Objects.requireNonNull(failure.getCause()));
    }
    sink.accept(values, chain);
  }

  void flush() throws IOException {
    for (DataOutputStream file : files) {
      file.flush();
    }
  }

  @Override
  public void close() {
    try {
      for (DataOutputStream file : files) {
        file.close();
      }
    } catch (IOException failure) {
      throw folder.unwritable(failure);
    }
  }

  private void replay(int chain, Path file) throws IOException {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      for (int draw = 0; draw < alreadyDrawn; draw++) {
        sink.accept(Checkpoint.reading(in).array(new double[0]), chain);
      }
    }
  }
}
