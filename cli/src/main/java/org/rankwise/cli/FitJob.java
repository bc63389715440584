package org.rankwise.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.fit.Fit;
import org.rankwise.input.Notes;
import org.rankwise.input.PredictorEncoding;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.Samples;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.model.Model;
import org.rankwise.output.CsvLines;
import org.rankwise.output.FitTables;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.report.Report;
import org.rankwise.report.Section;
import org.rankwise.saved.SavedFit;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The steps that every fitting command shares: run the engine, write the results, report. */
final class FitJob {
  private final CommandSpec command;
  private final EngineOptions engineOptions;
  private final OutputOptions output;
  private final Engines engines;
  private final List<String> extraFiles = new ArrayList<>();
  private final List<BiConsumer<Fit, FitTables>> extras = new ArrayList<>();
  private final List<Function<Fit, Section>> sections = new ArrayList<>();
  private @Nullable PredictorEncoding encoding;
  private Notes notes = new Notes(List.of(), List.of());

  /** What a command adds to the results. */
  @FunctionalInterface
  interface Results {
    /** Writes the command's own tables, and returns its entries for the summary, such as rank. */
    Map<String, Object> write(Fit fit, FitTables tables, ResultFolder folder);
  }

  /** Checks the common options. Make the job before reading files, so the back end loads early. */
  FitJob(CommandSpec command, EngineOptions engineOptions, OutputOptions output) {
    Choices.requireLevel(output.level);
    this.command = command;
    this.engineOptions = engineOptions;
    this.output = output;
    engines = new Engines(engineOptions, command);
  }

  /** Tells the user what was read. */
  void note(Notes read) {
    notes = notes.and(read);
    read.facts().forEach(this::say);
    warn(read.warnings());
  }

  /** Saves with the fit how its predictors were read, so that predict reads new ones alike. */
  void remember(PredictorEncoding read) {
    encoding = read;
  }

  /** Adds files that an option asks for to the results. */
  void alsoWrite(List<String> fileNames, BiConsumer<Fit, FitTables> writer) {
    extraFiles.addAll(fileNames);
    extras.add(writer);
  }

  /** Adds a section of the command's own to the report. */
  void alsoShow(Function<Fit, Section> section) {
    sections.add(section);
  }

  boolean isPenalisedRegression() {
    return engines.isPenalisedRegression();
  }

  long seed() {
    return engineOptions.seed;
  }

  /**
   * Fits a model, replaces the results in --out and returns the exit status.
   *
   * @param fileNames the files that {@code results} will write
   */
  int run(Model model, List<String> fileNames, Results results) {
    Engine engine = engines.suitedTo(model, output.saveDraws);
    PrintWriter err = command.commandLine().getErr();
    Fit fit;
    Map<String, Object> findings;
    List<String> written;
    try (ResultFolder folder = ResultFolder.open(output.folder);
        TerminalProgress progress = new TerminalProgress(err, output.quiet)) {
      folder.reserve(fileNames);
      folder.reserve(extraFiles);
      folder.reserve(List.of(SummaryJson.NAME, SavedFit.FILE_NAME, Report.NAME));
      if (engineOptions.resume != null) {
        say(
            Files.exists(folder.checkpointFolder())
                ? "Resuming from the checkpoint."
                : "There is no checkpoint, so the run starts afresh.");
      }
      fit = engine.fit(folder, progress);
      FitTables tables = new FitTables(folder, output.level, engineOptions.threads, progress);
      findings = results.write(fit, tables, folder);
      extras.forEach(extra -> extra.accept(fit, tables));
      save(fit, folder);
      SummaryJson summary = new SummaryJson(fit, engineOptions.seed);
      findings.forEach(summary::put);
      if (fit instanceof Estimate estimate) {
        summary.put("objective", estimate.objective()).put("tuning", estimate.tuning());
        estimate.tables().forEach((name, table) -> write(name, table, folder));
      }
      List<String> warnings =
          Stream.concat(notes.warnings().stream(), fit.warnings().stream()).toList();
      summary.put("warnings", warnings);
      report(fit, warnings, folder);
      summary.put("input", notes.facts()).put("settings", settings()).writeTo(folder);
      written = folder.commit();
    }
    say(verdict(fit));
    findings.forEach((key, value) -> say(key.replace('_', ' ') + ": " + value));
    say("Wrote " + String.join(", ", written) + " in " + output.folder);
    warn(fit.warnings());
    return output.strict && !fit.converged() ? ExitStatus.NOT_CONVERGED : ExitStatus.DONE;
  }

  private static void write(String name, Listing table, ResultFolder folder) {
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

  private void save(Fit fit, ResultFolder folder) {
    SavedFit saved = encoding == null ? SavedFit.of(fit) : SavedFit.of(fit).withEncoding(encoding);
    try {
      saved.save(folder.stage(SavedFit.FILE_NAME));
    } catch (IOException failure) {
      throw folder.failure(SavedFit.FILE_NAME, failure);
    }
    saved.notes().forEach(this::say);
  }

  private void report(Fit fit, List<String> warnings, ResultFolder folder) {
    List<Section> own =
        Stream.concat(
                sections.stream().map(maker -> maker.apply(fit)), Stream.of(TuningSection.of(fit)))
            .toList();
    folder.write(Report.NAME, out -> out.write(Report.html(fit, warnings, own)));
  }

  private static String verdict(Fit fit) {
    String verdict =
        String.format(
            Locale.ROOT,
            "%s %s in %.1f s",
            fit.method(),
            fit.converged() ? "converged" : "did not converge",
            fit.seconds());
    if (fit instanceof Posterior posterior && Double.isFinite(posterior.samples().maxRhat())) {
      Samples run = posterior.samples();
      return String.format(
          Locale.ROOT,
          "%s: %d draws a chain, largest R-hat %.3f, smallest bulk ESS %.0f",
          verdict,
          run.iterations(),
          run.maxRhat(),
          run.minEssBulk());
    }
    return verdict;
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
    if (value != null && !List.of().equals(value)) {
      settings.put(name.toLowerCase(Locale.ROOT).replace('-', '_'), value);
    }
  }

  private void warn(List<String> warnings) {
    warnings.forEach(warning -> command.commandLine().getErr().println("warning: " + warning));
  }

  private void say(String line) {
    if (!output.quiet) {
      command.commandLine().getOut().println(line);
    }
  }
}
