package org.rankwise.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** A result could not be written. The message is fit to show to the user. */
public final class WriteFailure extends UncheckedIOException {
  private static final long serialVersionUID = 1L;

  /** Explains a failure to write {@code target}. */
  public WriteFailure(Path target, IOException cause) {
    super(
        "Cannot write " + target + ": " + reason(cause) + ". Make room or choose another --out.",
        cause);
  }

  static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is a file, not a folder";
    }
    String reason =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return reason == null ? failure.toString() : reason;
  }
}
