package org.rankwise.input.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a file's bytes come from: a path, or a stream such as standard input. */
public final class Origin {
  private final String name;
  private final Opener opener;
  private @Nullable Source source;

  @FunctionalInterface
  private interface Opener {
    Source open() throws IOException;
  }

  /** Finds the file that a path stands for, which may be one within a folder. */
  @FunctionalInterface
  public interface Locator {
    /** Returns the file. */
    Path fileAt(Path path) throws IOException;
  }

  private Origin(String name, Opener opener) {
    this.name = name;
    this.opener = opener;
  }

  /** Names a file, which is not opened yet. */
  public static Origin of(Path path, Locator locator) {
    return new Origin(path.toString(), () -> Source.of(locator.fileAt(path)));
  }

  /** Takes a stream, which is not read yet, and what messages call it. */
  public static Origin of(InputStream stream, String name) {
    return new Origin(name, () -> Source.of(stream));
  }

  /** Returns the bytes. */
  public synchronized Source source() throws IOException {
    // Only a pipe is remembered: it cannot be opened twice, whereas a file may have changed.
    if (source == null || source.file().isPresent()) {
      source = opener.open();
    }
    return source;
  }

  @Override
  public String toString() {
    return name;
  }
}
