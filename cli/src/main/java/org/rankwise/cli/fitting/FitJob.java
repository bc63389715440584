package org.rankwise.cli.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.job.Job;
import org.rankwise.cli.job.Remedies;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Console;
import org.rankwise.cli.options.NameList;
import org.rankwise.core.screening.DataScreen;
import org.rankwise.core.screening.FillRanges;
import org.rankwise.core.screening.Finding;
import org.rankwise.core.screening.ModelScreen;
import org.rankwise.core.screening.Twins;
import org.rankwise.core.transposed.TransposedFit;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.input.tables.Encoding;
import org.rankwise.input.tables.Notes;
import org.rankwise.mcmc.Posterior;
import org.rankwise.mcmc.Samples;
import org.rankwise.method.catalogue.Plan;
import org.rankwise.model.Model;
import org.rankwise.output.FitTables;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.output.report.Section;
import org.rankwise.prior.Priors;
import org.rankwise.results.writing.FitFiles;
import org.rankwise.saved.SavedFit;
import picocli.CommandLine.Model.CommandSpec;

/** The steps that every fitting command shares: run the engine, write the results, report. */
public final class FitJob {
  private final FitOptions options;
  private final Console console;
  private final Job job;
  private final Engines engines;
  private final List<String> extraFiles = new ArrayList<>();
  private final List<BiConsumer<Fit, FitTables>> extras = new ArrayList<>();
  private final List<Function<Fit, Section>> sections = new ArrayList<>();
  private final List<Analysis> analyses = new ArrayList<>();
  private final List<Consumer<Model>> preparations = new ArrayList<>();
  private @Nullable String samplersOption;
  private @Nullable Encoding encoding;
  private Remedies remedies = Remedies.byEditing().withMissing("");
  private boolean featuresInRows;
  private boolean transposed;

  /** What an option adds to the results. */
  @FunctionalInterface
  interface Analysis {
    /** Writes its own files, and returns its entries for the summary. They are not printed. */
    Map<String, Object> write(Fit fit, ResultFolder folder, Progress progress);
  }

  /** What a command adds to the results. */
  @FunctionalInterface
  public interface OwnTables {
    /** Writes the command's own tables, and returns its entries for the summary, such as rank. */
    Map<String, Object> write(Fit fit, FitTables tables, ResultFolder folder);
  }

  /** Checks the common options. */
  public FitJob(CommandSpec command, FitOptions options) {
    this.options = options;
    console = options.output.console;
    job = new Job(command, options.output);
    engines = new Engines(options, command, job);
  }

  /** Tells the user what was read. */
  public void note(Notes read) {
    job.note(read);
  }

  /** See {@link Job#inform}. */
  public void inform(String fact) {
    job.inform(fact);
  }

  /** See {@link Job#warn}. */
  public void warn(List<String> warnings) {
    job.warn(warnings);
  }

  /** Lets remedies name the columns of the responses' file, which has this prefix in options. */
  public void responsesAreColumnsOf(String prefix) {
    remedies = remedies.withMissing(prefix).withIgnore(prefix);
  }

  /** Declares a linked table, whose names are not those of any one file. */
  public void linked(boolean hasFeaturesInRows, boolean fitsTranspose) {
    featuresInRows = hasFeaturesInRows;
    transposed = fitsTranspose;
    remedies =
        remedies.with(
            Finding.Concern.MISSING_CODE,
            finding ->
                finding.variables().isEmpty()
                    ? Remedies.missing(List.of(""), finding.codes())
                    : "If so, blank those cells, or give --missing ROWSET:COLUMNSET=CODE for a block in which it is never a real value.");
  }

  /** Starts to count the fills of a table that leave their variable's range. */
  FillRanges rangesOf(Table observed) {
    return new FillRanges(observed, featuresInRows);
  }

  /** Warns of those fills, calling them by a plural noun. */
  void warn(FillRanges fills, String noun) {
    job.warn(fills.findings(noun), remedies);
  }

  /** Saves with the fit how its predictors were read, so that predict reads new ones alike. */
  public void remember(Encoding read) {
    encoding = read;
  }

  /** Adds files that an option asks for to the results. */
  public void alsoWrite(List<String> fileNames, BiConsumer<Fit, FitTables> writer) {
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

  public Console console() {
    return console;
  }

  public int threads() {
    return options.run.threads;
  }

  /** Adds a section of the command's own to the report. */
  public void alsoShow(Function<Fit, Section> section) {
    sections.add(section);
  }

  /** Tells whether the method is one of a {@link RecipeFamily}. */
  public boolean usesFamily() {
    return engines.usesFamily();
  }

  public long seed() {
    return options.run.seed;
  }

  /**
   * Fits a model, replaces the results in --out and returns the exit status.
   *
   * @param fileNames the files that {@code results} will write
   */
  public int run(Model model, List<String> fileNames, OwnTables results) {
    Plan plan = engines.suitedTo(model);
    if (samplersOption != null) {
      Choices.refuseUnless(plan.method().samples(), samplersOption, true, Engines.SAMPLERS);
    }
    preparations.forEach(step -> step.accept(model));
    List<String> reserved =
        Stream.of(fileNames, extraFiles, FitFiles.names(model)).flatMap(List::stream).toList();
    return job.run(
        reserved,
        (folder, progress) ->
            write(
                FitStart.fit(
                    heard -> engines.fit(plan, model, folder, heard),
                    progress,
                    () -> screen(model)),
                results,
                folder,
                progress));
  }

  private void screen(Model model) {
    Table y = model.responses();
    boolean inRows = featuresInRows && !transposed;
    NameList variables = inRows ? NameList.rowsOf(y) : NameList.columnsOf(y);
    job.warn(
        ModelScreen.responses(
            model, transposed ? DataScreen.Nouns.TRANSPOSED : DataScreen.Nouns.PLAIN, inRows),
        new ModelRemedies(variables, engines.takesAnyLikelihood()).addedTo(remedies));
    job.warn(ModelScreen.predictors(model), Remedies.byEditing().withIgnore("x="));
  }

  private void checkFills(Table observed, Twins.CellValues completed) {
    FillRanges fills = rangesOf(observed);
    fills.addHoles(completed);
    warn(fills, "estimates");
  }

  private Job.Outcome write(Fit fitted, OwnTables results, ResultFolder folder, Progress progress) {
    Fit fit = transposed ? new TransposedFit(fitted) : fitted;
    FitFiles files = new FitFiles(fit, folder, threads());
    FitTables tables = new FitTables(folder, options.output.level, threads(), progress);
    tables.onCompleted(this::checkFills);
    Map<String, Object> findings = results.write(fit, tables, folder);
    extras.forEach(extra -> extra.accept(fit, tables));
    SavedFit saved = encoding == null ? SavedFit.of(fit) : SavedFit.of(fit).withEncoding(encoding);
    files.write(saved, options.output.level);
    SummaryJson summary = files.summary(seed(), findings);
    for (Analysis analysis : analyses) {
      analysis.write(fit, folder, progress).forEach(summary::put);
    }
    List<String> lines = new ArrayList<>(List.of(verdict(fitted)));
    findings.forEach((key, value) -> lines.add(key.replace('_', ' ') + ": " + spelled(value)));
    lines.addAll(saved.notes());
    List<Section> own = sections.stream().map(maker -> maker.apply(fit)).toList();
    return new Job.Outcome(
        summary,
        fit.converged(),
        lines,
        job.reworded(fit.warnings()),
        warnings -> files.page(warnings, own));
  }

  private static String spelled(Object finding) {
    if (finding instanceof Map<?, ?> entries) {
      return entries.entrySet().stream()
          .map(entry -> entry.getKey() + " " + spelled(entry.getValue()))
          .collect(Collectors.joining(", "));
    }
    return finding instanceof Double number
        ? String.format(Locale.ROOT, "%.4g", number)
        : finding.toString();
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

  /** Applies --rank, if it was given, to every low-rank term. */
  public static Model withRank(Model model, @Nullable Integer rank) {
    return Choices.apply(
        model,
        "--rank",
        rank,
        (plain, count) ->
            plain.mapTerms(
                term ->
                    term.rowDesign().isIdentity() && term.columnDesign().isIdentity()
                        ? term.withPrior(
                            term.prior().equals(Optional.of(Priors.ratingFactors()))
                                ? Priors.ratingFactors(count)
                                : Priors.factors(count))
                        : term));
  }
}
