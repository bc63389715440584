package org.rankwise.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.rankwise.cli.job.ExitStatus;
import org.rankwise.method.Method;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Lists the methods. */
@Command(name = "methods", description = "Lists each method with its command, model and source.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class MethodsCommand implements Callable<Integer> {
  private static final String LINE = "%-11s %-18s %-62s %s%n";

  @Spec CommandSpec command;

  @Option(
      names = "--examples",
      description = "Prints a command for each that runs on the sample data.")
  boolean examples;

  @Override
  public Integer call() {
    PrintWriter out = command.commandLine().getOut();
    if (examples) {
      examples().forEach(example -> out.println("rankwise " + String.join(" ", example)));
      return ExitStatus.DONE;
    }
    out.printf(LINE, "COMMAND", "METHOD", "MODEL", "SOURCE");
    for (Method method : Method.all()) {
      out.printf(LINE, method.task(), method.name(), method.description(), method.source());
    }
    // Estimated weights go with any method, so they are an option and not in the catalogue.
    out.printf(
        LINE,
        "complete",
        "--weights estimate",
        "Inverse low-rank propensities (1bitMC)",
        "Ma and Chen");
    return ExitStatus.DONE;
  }

  /** Returns the arguments of runs on the sample data, each starting with its command. */
  static List<List<String>> examples() {
    try (InputStream in =
        Objects.requireNonNull(MethodsCommand.class.getResourceAsStream("method-examples.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(line -> List.of(line.replace("@", "examples/data/").split(" ")))
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
