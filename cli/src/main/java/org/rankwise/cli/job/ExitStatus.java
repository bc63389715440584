package org.rankwise.cli.job;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.rankwise.cli.options.FlagWording;
import org.rankwise.data.BadInputException;
import org.rankwise.output.WriteFailure;
import org.rankwise.output.memory.Heap;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The exit statuses, and the one message that goes with each failure. */
public final class ExitStatus {
  public static final int DONE = 0;
  static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  public static final int NOT_CONVERGED = 3;

  private static final int MOST_SUGGESTED = 3;

  private ExitStatus() {}

  public static int ofUsage(ParameterException failure, PrintWriter err) {
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    String message = String.valueOf(failure.getMessage()).replaceFirst("\\.$", "");
    List<String> similar =
        failure instanceof UnmatchedArgumentException unknown
            ? unknown.getSuggestions()
            : List.of();
    String hint =
        similar.isEmpty() || similar.size() > MOST_SUGGESTED
            ? ""
            : " Did you mean " + String.join(" or ", similar) + "?";
    err.println("rankwise: " + message + "." + hint + " See '" + command + " --help'.");
    return BAD_INPUT;
  }

  public static int of(Throwable failure, PrintWriter err) {
    if (failure instanceof BadInputException
        || failure instanceof WriteFailure
        || failure instanceof UncheckedIOException
        || failure instanceof ArithmeticException) {
      err.println("rankwise: " + FlagWording.of(String.valueOf(failure.getMessage())));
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
