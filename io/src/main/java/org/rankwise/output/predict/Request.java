package org.rankwise.output.predict;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import org.rankwise.fit.Progress;
import org.rankwise.input.tables.Notes;
import org.rankwise.output.AtomicFile;
import org.rankwise.output.WriteFailure;

/** Predictions that a user asked for, read and checked against a saved fit but not yet made. */
public interface Request {
  /** Returns what was read, and what could not be matched. */
  Notes notes();

  /** Returns the number of predictions. */
  long count();

  /** Writes a header and a line for each prediction. */
  void write(Writer out, double level, int threads, Progress progress);

  /** Writes them to a file, which appears whole or not at all. */
  default void save(Path file, double level, int threads, Progress progress) {
    try {
      AtomicFile.write(
          file,
          bytes -> {
            Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
            write(out, level, threads, progress);
            out.flush();
          });
    } catch (IOException failure) {
      throw new WriteFailure(file, failure);
    } catch (UncheckedIOException failure) {
      throw new WriteFailure(file, Objects.requireNonNull(failure.getCause()));
    }
  }
}
