package org.rankwise.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.rankwise.core.check.Advice;
import org.rankwise.output.text.FailureText;

/** A result could not be written. The message is fit to show to the user. */
public final class WriteFailure extends UncheckedIOException {
  private static final long serialVersionUID = 1L;

  /** Explains a failure to write {@code target}. */
  public WriteFailure(Path target, IOException cause) {
    super(
        "Cannot write "
            + target
            + ": "
            + FailureText.of(cause)
            + ". Make room or choose "
            + Advice.OTHER_FOLDER
            + ".",
        cause);
  }
}
