package org.rankwise.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.rankwise.cli.job.ExitStatus;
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
      MethodList.entries()
          .forEach(entry -> out.println("rankwise " + String.join(" ", entry.example())));
    } else {
      out.printf(LINE, "COMMAND", "METHOD", "MODEL", "SOURCE");
      MethodList.entries()
          .forEach(
              entry ->
                  out.printf(LINE, entry.command(), entry.name(), entry.model(), entry.source()));
    }
    return ExitStatus.DONE;
  }
}
