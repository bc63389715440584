package org.rankwise.cli;

import java.util.concurrent.Callable;
import org.rankwise.cli.job.ExitStatus;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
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
    command
        .commandLine()
        .getOut()
        .print(AutoComplete.bash("rankwise", command.root().commandLine()));
    return ExitStatus.DONE;
  }
}
