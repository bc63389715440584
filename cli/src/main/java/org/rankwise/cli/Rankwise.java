package org.rankwise.cli;

import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rankwise.cli.complete.CompleteCommand;
import org.rankwise.cli.job.ExitStatus;
import org.rankwise.cli.panel.PanelCommand;
import org.rankwise.cli.regress.RegressCommand;
import org.rankwise.cli.similarity.SimilarityCommand;
import org.rankwise.cli.spillover.SpilloverCommand;
import org.rankwise.output.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point and the list of commands. */
@Command(
    name = "rankwise",
    description = "Bayesian low-rank models.",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    versionProvider = Rankwise.VersionLine.class)
public final class Rankwise {
  private static final List<Class<?>> COMMANDS =
      List.of(
          RegressCommand.class,
          CompleteCommand.class,
          DecomposeCommand.class,
          PanelCommand.class,
          SpilloverCommand.class,
          SimilarityCommand.class,
          PredictCommand.class,
          StudyCommand.class,
          MethodsCommand.class,
          ShellCompletionCommand.class);

  private Rankwise() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] args) {
    Preloading.start(args);
    System.exit(run(utf8(System.out), utf8(System.err), args));
  }

  /** Runs one command and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        parser(args)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setParameterExceptionHandler((failure, given) -> ExitStatus.ofUsage(failure, err))
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> ExitStatus.of(failure, err));
    try {
      if (args.length == 0) {
        line.usage(err);
        return ExitStatus.BAD_INPUT;
      }
      return line.execute(args);
    } catch (OutOfMemoryError failure) {
      return ExitStatus.of(failure, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Builds only the command that is named, since reflecting on the others delays the start. */
  static CommandLine parser(String... args) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(type -> type != ShellCompletionCommand.class)
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    CommandLine line = new CommandLine(new Rankwise());
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    Map<String, CommandLine.IHelpSectionRenderer> sections =
        new HashMap<>(line.getHelpSectionMap());
    sections.put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, new OptionHelp());
    return line.setHelpSectionMap(sections);
  }

  private static PrintWriter utf8(OutputStream stream) {
    return new PrintWriter(stream, true, StandardCharsets.UTF_8);
  }

  /** Answers --version. */
  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"rankwise " + Version.current()};
    }
  }
}
