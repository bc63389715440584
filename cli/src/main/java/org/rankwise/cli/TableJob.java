package org.rankwise.cli;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.fit.Progress;
import org.rankwise.mode.Listing;
import org.rankwise.output.CsvLines;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.reading.Notes;
import org.rankwise.report.Opening;
import org.rankwise.report.Report;
import org.rankwise.report.Section;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The steps that all commands with a results folder share: talk, write the set, give a status. */
final class TableJob {
  private final CommandSpec command;
  private final OutputOptions output;
  private Notes notes = Notes.NONE;

  /**
   * What a command found.
   *
   * @param sections the report's parts below the verdict
   */
  record Outcome(
      SummaryJson summary, Opening verdict, List<Section> sections, List<String> warnings) {}

  /** Checks the common options. */
  TableJob(CommandSpec command, OutputOptions output) {
    Choices.requireLevel(output.level);
    this.command = command;
    this.output = output;
  }

  /** Tells the user what was read. */
  void note(Notes read) {
    notes = notes.and(read);
    read.facts().forEach(this::say);
    warn(read.warnings());
  }

  /**
   * Does the work, replaces the results in --out and returns the exit status.
   *
   * @param fileNames the files that {@code work} may write
   */
  int run(List<String> fileNames, BiFunction<ResultFolder, Progress, Outcome> work) {
    PrintWriter err = command.commandLine().getErr();
    Outcome outcome;
    List<String> written;
    try (ResultFolder folder = ResultFolder.open(output.folder);
        TerminalProgress progress = new TerminalProgress(err, output.quiet)) {
      folder.reserve(fileNames);
      folder.reserve(List.of(SummaryJson.NAME, Report.NAME));
      outcome = work.apply(folder, progress);
      List<String> warnings =
          Stream.concat(notes.warnings().stream(), outcome.warnings.stream()).toList();
      folder.write(
          Report.NAME, out -> out.write(Report.html(outcome.verdict, warnings, outcome.sections)));
      outcome.summary.put("warnings", warnings).put("input", notes.facts());
      outcome.summary.put("settings", settings()).writeTo(folder);
      written = folder.commit();
    }
    say(outcome.verdict.headline());
    outcome.verdict.facts().forEach((heading, fact) -> say(heading + ": " + fact));
    say("Wrote " + String.join(", ", written) + " in " + output.folder);
    warn(outcome.warnings);
    return output.strict && !outcome.verdict.sound() ? ExitStatus.NOT_CONVERGED : ExitStatus.DONE;
  }

  /** Adds a table of findings to the results, as NAME.csv. */
  static void write(String name, Listing table, ResultFolder folder) {
    folder.write(
        name + ".csv",
        out -> {
          CsvLines csv = new CsvLines(out);
          csv.write(table.header());
          for (Listing.Line line : table.lines()) {
            csv.write(
                line.names(), line.numbers().stream().mapToDouble(Double::doubleValue).toArray());
          }
        });
  }

  /** Returns all that was said of the input. */
  Notes notes() {
    return notes;
  }

  /** Returns every option that was given or has a fixed default. */
  Map<String, Object> settings() {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("command", command.name());
    command
        .positionalParameters()
        .forEach(given -> put(settings, given.paramLabel(), given.getValue()));
    for (OptionSpec option : command.options()) {
      if (!option.usageHelp() && !option.versionHelp()) {
        put(settings, option.longestName().substring(2), option.getValue());
      }
    }
    return settings;
  }

  void warn(List<String> warnings) {
    warnings.forEach(warning -> command.commandLine().getErr().println("warning: " + warning));
  }

  void say(String line) {
    if (!output.quiet) {
      command.commandLine().getOut().println(line);
    }
  }

  private static void put(Map<String, Object> settings, String name, @Nullable Object value) {
    if (value != null && !List.of().equals(value)) {
      settings.put(name.toLowerCase(Locale.ROOT).replace('-', '_'), value);
    }
  }
}
