package org.rankwise.cli;

import java.util.Set;
import java.util.concurrent.Callable;
import org.rankwise.cli.job.ExitStatus;
import org.rankwise.method.catalogue.MethodCatalogue;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Writes the script that lets a shell complete commands and options. */
@Command(
    name = "shell-completion",
    description = "Prints a script for bash or zsh: source <(rankwise shell-completion)")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ShellCompletionCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Override
  public Integer call() {
    command.root().subcommands().values().forEach(line -> offerMethods(line.getCommandSpec()));
    command
        .commandLine()
        .getOut()
        .print(AutoComplete.bash("rankwise", command.root().commandLine()));
    return ExitStatus.DONE;
  }

  /** Commands share the declaration of --method, so it cannot state each one's values. */
  private static void offerMethods(CommandSpec task) {
    Set<String> methods = MethodCatalogue.of(task.name()).keySet();
    if (!methods.isEmpty()) {
      OptionSpec declared = task.findOption("--method");
      task.remove(declared).addOption(declared.toBuilder().completionCandidates(methods).build());
    }
  }
}
