package org.rankwise.results;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.rankwise.core.check.Checks;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.screening.FillRanges;
import org.rankwise.core.transposed.TransposedFit;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.output.FitTables;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.output.report.Report;
import org.rankwise.results.writing.FitFiles;
import org.rankwise.results.writing.TaskTables;
import org.rankwise.saved.SavedFit;

/**
 * Writes what the command line writes for a fit: its tables, {@code summary.json}, the saved fit
 * and the report. The model decides which tables there are. Immutable.
 *
 * <pre>{@code
 * Results.of(fit).level(0.9).writeTo(folder);
 * }</pre>
 */
public final class Results {
  private final Fit fit;
  private final double level;
  private final OptionalLong seed;

  private Results(Fit fit, double level, OptionalLong seed) {
    this.fit = fit;
    this.level = level;
    this.seed = seed;
  }

  /** Takes a fit of any of Rankwise's engines. */
  public static Results of(Fit fit) {
    DrawFit.of(TransposedFit.beneath(fit));
    return new Results(fit, 0.95, OptionalLong.empty());
  }

  /** Sets the probability of each interval in the tables. The default is 0.95. */
  public Results level(double probability) {
    return new Results(fit, Checks.fraction("The level", probability), seed);
  }

  /** Records the engine's seed in the summary, which otherwise has null: a fit does not know it. */
  public Results seed(long used) {
    return new Results(fit, level, OptionalLong.of(used));
  }

  /**
   * Replaces the results in a folder, once the new set is complete, and returns the files' names.
   *
   * @throws org.rankwise.data.BadInputException if that would replace a file that Rankwise did not
   *     write
   * @throws java.io.UncheckedIOException if a file cannot be written
   */
  public List<String> writeTo(Path folder) {
    try (ResultFolder opened = ResultFolder.open(folder)) {
      return writeTo(opened);
    }
  }

  /** Does the same in the folder of the draws that this fit made, which join the set. */
  public List<String> writeTo(StanDraws draws) {
    return writeTo(draws.finish(fit));
  }

  private List<String> writeTo(ResultFolder folder) {
    int threads = Runtime.getRuntime().availableProcessors();
    FitFiles files = new FitFiles(fit, folder, threads);
    List<String> warnings = new ArrayList<>(fit.warnings());
    FitTables tables = new FitTables(folder, level, threads, Progress.none());
    tables.onCompleted(
        (observed, completed) -> {
          FillRanges fills = new FillRanges(observed, TaskTables.hasFeaturesInRows(fit.model()));
          fills.addHoles(completed);
          fills.findings("estimates").forEach(finding -> warnings.add(finding.message()));
        });
    Map<String, Object> findings = TaskTables.suitedTo(fit, tables, folder, level);
    files.write(SavedFit.of(fit), level);
    folder.write(Report.NAME, out -> out.write(files.page(warnings, List.of())));
    SummaryJson summary = files.summary(seed.orElse(0), findings).put("warnings", warnings);
    if (seed.isEmpty()) {
      summary.put("seed", Double.NaN);
    }
    summary.writeTo(folder);
    return folder.commit();
  }
}
