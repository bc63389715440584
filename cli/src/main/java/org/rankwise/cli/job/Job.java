package org.rankwise.cli.job;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.FlagWording;
import org.rankwise.cli.options.OutputOptions;
import org.rankwise.cli.options.TerminalProgress;
import org.rankwise.core.screening.Finding;
import org.rankwise.fit.Progress;
import org.rankwise.input.tables.Notes;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.output.WriteFailure;
import org.rankwise.output.report.Opening;
import org.rankwise.output.report.Report;
import org.rankwise.output.report.Section;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The steps that all commands with a results folder share: talk, write the set, give a status. */
public final class Job {
  private final CommandSpec command;
  private final OutputOptions output;
  private final ConvergenceAdvice advice;
  private Notes notes = Notes.NONE;

  /**
   * What a command found.
   *
   * @param lines what is printed
   * @param page makes the report, given the warnings on both the input and the fit
   */
  public record Outcome(
      SummaryJson summary,
      boolean converged,
      List<String> lines,
      List<String> warnings,
      Function<List<String>, String> page) {
    /** Prints the report's verdict, below which come these sections. */
    public static Outcome of(
        SummaryJson summary, Opening verdict, List<Section> sections, List<String> warnings) {
      List<String> lines = new ArrayList<>(List.of(verdict.headline()));
      verdict.facts().forEach((heading, fact) -> lines.add(heading + ": " + fact));
      return new Outcome(
          summary, verdict.sound(), lines, warnings, all -> Report.html(verdict, all, sections));
    }
  }

  /** Checks the common options. */
  public Job(CommandSpec command, OutputOptions output) {
    Choices.requireLevel(output.level);
    this.command = command;
    this.output = output;
    advice = new ConvergenceAdvice(command);
  }

  /** Tells the user what was read. */
  public void note(Notes read) {
    notes = notes.and(read);
    output.console.tell(read);
  }

  /** Tells the user one more fact, which the summary records. */
  public void inform(String fact) {
    note(new Notes(List.of(fact), List.of()));
  }

  /** Warns the user now, and again in the summary and the report. */
  public void warn(List<String> warnings) {
    note(new Notes(List.of(), warnings));
  }

  /** Warns of what is suspect in the data, with this command's remedies. */
  public void warn(List<Finding> findings, Remedies remedies) {
    findings.forEach(advice::consider);
    warn(findings.stream().map(remedies::warning).toList());
  }

  /** Returns a fit's warnings in the command line's words, less the findings told before it. */
  public List<String> reworded(List<String> warnings) {
    return warnings.stream()
        .filter(warning -> !Finding.isMessage(warning))
        .map(advice::reworded)
        .toList();
  }

  /**
   * Does the work, replaces the results in --out and returns the exit status.
   *
   * @param fileNames the files that {@code work} may write
   */
  public int run(List<String> fileNames, BiFunction<ResultFolder, Progress, Outcome> work) {

    Outcome outcome;
    List<String> written;
    try (ResultFolder folder = ResultFolder.open(output.folder);
        TerminalProgress progress = output.console.progress()) {
      folder.reserve(fileNames);
      folder.reserve(List.of(SummaryJson.NAME, Report.NAME));
      try {
        outcome = work.apply(folder, progress);
        written = finish(outcome, folder);
      } catch (WriteFailure | OutOfMemoryError failure) {
        if (folder.holdsSampling()) {
          output.console.warn(
              "The sampling is kept in " + output.folder + ". Repeat the command with --resume.");
        }
        throw failure;
      }
    }
    outcome.lines.forEach(output.console::say);
    output.console.say("Wrote " + String.join(", ", written) + " in " + output.folder);
    outcome.warnings.forEach(output.console::warn);
    return output.strict && !outcome.converged ? ExitStatus.NOT_CONVERGED : ExitStatus.DONE;
  }

  private List<String> finish(Outcome outcome, ResultFolder folder) {
    List<String> warnings =
        Stream.concat(notes.warnings().stream(), outcome.warnings.stream())
            .map(FlagWording::of)
            .toList();
    folder.write(Report.NAME, out -> writePage(outcome.page.apply(warnings), out));
    outcome.summary.put("warnings", warnings).put("input", notes.facts());
    outcome.summary.put("settings", settings()).writeTo(folder);
    return folder.commit();
  }

  /** The scripts that end a page are most of its length, and hold no advice to reword. */
  private static void writePage(String page, Writer out) throws IOException {
    int scripts = page.indexOf("<script>");
    out.write(FlagWording.of(page.substring(0, scripts)));
    out.write(page, scripts, page.length() - scripts);
  }

  /** Returns every option that was given or has a fixed default. */
  private Map<String, Object> settings() {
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

  private static void put(Map<String, Object> settings, String name, @Nullable Object value) {
    if (value != null && !value.equals(false) && !List.of().equals(value)) {
      settings.put(name.toLowerCase(Locale.ROOT).replace('-', '_'), value);
    }
  }
}
