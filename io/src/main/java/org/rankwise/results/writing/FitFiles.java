package org.rankwise.results.writing;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.transposed.TransposedFit;
import org.rankwise.fit.Fit;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.Listing;
import org.rankwise.model.Model;
import org.rankwise.output.CsvLines;
import org.rankwise.output.ParameterTables;
import org.rankwise.output.ResultFolder;
import org.rankwise.output.SummaryJson;
import org.rankwise.output.report.Report;
import org.rankwise.output.report.Section;
import org.rankwise.saved.SavedFit;

/** Adds the files that every table fit has to a new set of results, around its task's tables. */
public final class FitFiles {
  private final Fit shown;
  private final DrawFit fitted;
  private final ResultFolder folder;
  private final Supplier<Report> report;

  /**
   * Starts on the report, which a spare thread draws while the tables are written.
   *
   * @param shown a fit, or the transposed view of one
   */
  public FitFiles(Fit shown, ResultFolder folder, int threads) {
    this.shown = shown;
    this.folder = folder;
    fitted = DrawFit.of(TransposedFit.beneath(shown));
    report = threads == 1 ? () -> new Report(shown) : inBackground(shown);
  }

  /** Returns the files, other than the summary and the report, that a model's fit may get here. */
  public static List<String> names(Model model) {
    return Stream.of(
            DispersionTable.files(model),
            ParameterTables.files(model),
            List.of(ResultFolder.SAVED_FIT))
        .flatMap(List::stream)
        .toList();
  }

  /** Writes the learned parameters, the saved fit and any tables of a recipe's own. */
  public void write(SavedFit saved, double level) {
    DispersionTable.write(fitted, folder, level, shown instanceof TransposedFit);
    ParameterTables.write(fitted, folder, level);
    save(saved, folder);
    if (fitted instanceof Estimate estimate) {
      estimate.tables().forEach((name, table) -> write(name, table, folder));
    }
  }

  /** Returns the summary, with the task's entries. */
  public SummaryJson summary(long seed, Map<String, Object> findings) {
    SummaryJson summary = new SummaryJson(fitted, seed).put("model", shown.model().toString());
    findings.forEach(summary::put);
    if (!ParameterTables.unlisted(fitted).isEmpty()) {
      summary.put("unlisted_parameters", ParameterTables.unlisted(fitted));
    }
    if (fitted instanceof Estimate estimate) {
      summary.put("objective", estimate.objective()).put("tuning", estimate.tuning());
    }
    return summary;
  }

  /** Returns the report, with the task's own sections straight after the verdict. */
  public String page(List<String> warnings, List<Section> own) {
    return report
        .get()
        .html(warnings, Stream.concat(own.stream(), Stream.of(TuningSection.of(fitted))).toList());
  }

  /** Adds a table of findings to the results, as NAME.csv. */
  public static void write(String name, Listing table, ResultFolder folder) {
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

  /** Adds a saved fit to the results. */
  public static void save(SavedFit saved, ResultFolder folder) {
    try {
      saved.save(folder.stage(ResultFolder.SAVED_FIT));
    } catch (IOException failure) {
      throw folder.failure(ResultFolder.SAVED_FIT, failure);
    }
  }

  private static Supplier<Report> inBackground(Fit fit) {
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
}
