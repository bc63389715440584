package org.rankwise.cli.options;

import org.rankwise.input.tables.Notes;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a command tells its user, and the option that silences it. */
@Heading("Results")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class Console {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--quiet", description = "Prints only warnings and errors.")
  boolean quiet;

  /** Prints a line, unless the run is quiet. */
  public void say(String line) {
    if (!quiet) {
      command.commandLine().getOut().println(line);
    }
  }

  /** Prints a warning, even in a quiet run. */
  public void warn(String warning) {
    command.commandLine().getErr().println("warning: " + FlagWording.of(warning));
  }

  /** Prints what was read. */
  public void tell(Notes notes) {
    notes.facts().forEach(this::say);
    notes.warnings().forEach(this::warn);
  }

  /** Returns a progress bar, which the caller closes. */
  public TerminalProgress progress() {
    return new TerminalProgress(command.commandLine().getErr(), quiet);
  }
}
