package org.rankwise.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.Samples;
import org.rankwise.mode.Estimate;
import org.rankwise.model.Model;
import org.rankwise.output.FitTables;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.reading.Encoding;
import org.rankwise.reading.Notes;
import org.rankwise.report.Report;
import org.rankwise.report.Section;
import org.rankwise.saved.SavedFit;
import picocli.CommandLine.Model.CommandSpec;

/** The steps that every fitting command shares: run the engine, write the results, report. */
final class FitJob {
  private final CommandSpec command;
  private final EngineOptions engineOptions;
  private final OutputOptions output;
  private final TableJob job;
  private final Engines engines;
  private final List<String> extraFiles = new ArrayList<>();
  private final List<BiConsumer<Fit, FitTables>> extras = new ArrayList<>();
  private final List<Function<Fit, Section>> sections = new ArrayList<>();
  private final List<Analysis> analyses = new ArrayList<>();
  private final List<Consumer<Model>> preparations = new ArrayList<>();
  private @Nullable String samplersOption;
  private @Nullable Encoding encoding;

  /** What an option adds to the results. */
  @FunctionalInterface
  interface Analysis {
    /** Writes its own files, and returns its entries for the summary. They are not printed. */
    Map<String, Object> write(Fit fit, ResultFolder folder, Progress progress);
  }

  /** What a command adds to the results. */
  @FunctionalInterface
  interface Results {
    /** Writes the command's own tables, and returns its entries for the summary, such as rank. */
    Map<String, Object> write(Fit fit, FitTables tables, ResultFolder folder);
  }

  /** Checks the common options. */
  FitJob(CommandSpec command, EngineOptions engineOptions, OutputOptions output) {
    job = new TableJob(command, output);
    this.command = command;
    this.engineOptions = engineOptions;
    this.output = output;
    engines = new Engines(engineOptions, command);
  }

  /** Tells the user what was read. */
  void note(Notes read) {
    job.note(read);
  }

  /** Saves with the fit how its predictors were read, so that predict reads new ones alike. */
  void remember(Encoding read) {
    encoding = read;
  }

  /** Adds files that an option asks for to the results. */
  void alsoWrite(List<String> fileNames, BiConsumer<Fit, FitTables> writer) {
    extraFiles.addAll(fileNames);
    extras.add(writer);
  }

  /** Adds an analysis of the fit, which runs before the report is made. */
  void alsoFind(List<String> fileNames, Analysis analysis) {
    extraFiles.addAll(fileNames);
    analyses.add(analysis);
  }

  /** Adds a step that sees the model before it is fitted, and may refuse it. */
  void beforeFit(Consumer<Model> step) {
    preparations.add(step);
  }

  /** Has an option refused unless the method samples. */
  void requireSampler(String option) {
    samplersOption = option;
  }

  /** Prints a line, unless the run is quiet. */
  void say(String line) {
    job.say(line);
  }

  int threads() {
    return engineOptions.threads;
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
    if (samplersOption != null) {
      Choices.refuseUnless(
          engine instanceof SamplingEngine,
          samplersOption,
          true,
          "to the samplers, such as --method gibbs");
    }
    preparations.forEach(step -> step.accept(model));
    PrintWriter err = command.commandLine().getErr();
    Fit fit;
    Map<String, Object> findings;
    List<String> written;
    try (ResultFolder folder = ResultFolder.open(output.folder);
        TerminalProgress progress = new TerminalProgress(err, output.quiet)) {
      folder.reserve(fileNames);
      folder.reserve(extraFiles);
      folder.reserve(List.of(SummaryJson.NAME, ResultFolder.SAVED_FIT, Report.NAME));
      if (engineOptions.resume != null) {
        job.say(
            Files.exists(folder.checkpointFolder())
                ? "Resuming from the checkpoint."
                : "There is no checkpoint, so the run starts afresh.");
      }
      fit = engine.fit(folder, progress);
      Supplier<Report> pictures = startReport(fit);
      FitTables tables = new FitTables(folder, output.level, engineOptions.threads, progress);
      findings = results.write(fit, tables, folder);
      extras.forEach(extra -> extra.accept(fit, tables));
      save(fit, folder);
      SummaryJson summary = new SummaryJson(fit, engineOptions.seed);
      findings.forEach(summary::put);
      for (Analysis analysis : analyses) {
        analysis.write(fit, folder, progress).forEach(summary::put);
      }
      if (fit instanceof Estimate estimate) {
        summary.put("objective", estimate.objective()).put("tuning", estimate.tuning());
        estimate.tables().forEach((name, table) -> TableJob.write(name, table, folder));
      }
      List<String> warnings =
          Stream.concat(job.notes().warnings().stream(), fit.warnings().stream()).toList();
      summary.put("warnings", warnings);
      report(fit, pictures.get(), warnings, folder);
      summary.put("input", job.notes().facts()).put("settings", job.settings()).writeTo(folder);
      written = folder.commit();
    }
    job.say(verdict(fit));
    findings.forEach((key, value) -> job.say(key.replace('_', ' ') + ": " + value));
    job.say("Wrote " + String.join(", ", written) + " in " + output.folder);
    job.warn(fit.warnings());
    return output.strict && !fit.converged() ? ExitStatus.NOT_CONVERGED : ExitStatus.DONE;
  }

  private void save(Fit fit, ResultFolder folder) {
    SavedFit saved = encoding == null ? SavedFit.of(fit) : SavedFit.of(fit).withEncoding(encoding);
    try {
      saved.save(folder.stage(ResultFolder.SAVED_FIT));
    } catch (IOException failure) {
      throw folder.failure(ResultFolder.SAVED_FIT, failure);
    }
    saved.notes().forEach(job::say);
  }

  /** Draws the report on a spare thread, if there is one, while the tables are written. */
  private Supplier<Report> startReport(Fit fit) {
    if (engineOptions.threads == 1) {
      return () -> new Report(fit);
    }
    CompletableFuture<Report> drawing = CompletableFuture.supplyAsync(() -> new Report(fit));
    return () -> {
      try {
        return drawing.join();
      } catch (CompletionException failure) {
        if (failure.getCause() instanceof Error error) {
          throw error;
        }
        throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
      }
    };
  }

  private void report(Fit fit, Report report, List<String> warnings, ResultFolder folder) {
    List<Section> own =
        Stream.concat(
                sections.stream().map(maker -> maker.apply(fit)), Stream.of(TuningSection.of(fit)))
            .toList();
    folder.write(Report.NAME, out -> out.write(report.html(warnings, own)));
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
}
