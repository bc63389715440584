package org.rankwise.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import org.rankwise.data.BadInputException;
import org.rankwise.memory.Heap;
import org.rankwise.output.WriteFailure;
import picocli.CommandLine.ParameterException;

/** The exit statuses, and the one message that goes with each failure. */
final class ExitStatus {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;

  private ExitStatus() {}

  static int ofUsage(ParameterException failure, PrintWriter err) {
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    String message = String.valueOf(failure.getMessage()).replaceFirst("\\.$", "");
    err.println("rankwise: " + message + ". See '" + command + " --help'.");
    return BAD_INPUT;
  }

  static int of(Throwable failure, PrintWriter err) {
    if (failure instanceof BadInputException
        || failure instanceof WriteFailure
        || failure instanceof UncheckedIOException
        || failure instanceof ArithmeticException) {
      err.println("rankwise: " + failure.getMessage());
      return failure instanceof BadInputException ? BAD_INPUT : FAILED;
    }
    if (failure instanceof OutOfMemoryError) {
      err.println("rankwise: " + Heap.exhausted());
      return FAILED;
    }
    err.println("rankwise: An internal error stopped the run. Please report it with this trace.");
    failure.printStackTrace(err);
    return FAILED;
  }
}
