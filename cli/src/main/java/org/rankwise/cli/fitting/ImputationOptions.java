package org.rankwise.cli.fitting;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankwise.cli.options.Choices;
import org.rankwise.cli.options.Heading;
import org.rankwise.core.screening.FillRanges;
import org.rankwise.data.Table;
import org.rankwise.input.tables.Margins;
import org.rankwise.output.FitTables;
import org.rankwise.output.SeenCells;
import org.rankwise.output.predict.ImputationFiles;
import picocli.CommandLine.Option;

/** The option for multiple imputation. A command calls {@link #addTo} before it runs its job. */
@Heading("Results")
public final class ImputationOptions {
  @Option(
      names = "--imputations",
      paramLabel = "M",
      description = "Writes M completed tables for multiple imputation: completed-1.csv and so on.")
  public @Nullable Integer count;

  /** How a command writes one completed table: as one file or, for linked blocks, several. */
  public interface Layout {
    /** Returns the files that a table will become, given a stem such as "completed-1". */
    List<String> fileNames(String stem);

    void write(String stem, Table completed, FitTables tables);
  }

  /** Returns the layout of one matrix with the labels that the input had. */
  public static Layout matrix(Margins margins) {
    return new Layout() {
      @Override
      public List<String> fileNames(String stem) {
        return List.of(stem + ".csv");
      }

      @Override
      public void write(String stem, Table completed, FitTables tables) {
        tables.matrix(stem + ".csv", completed, margins);
      }
    };
  }

  /** Has a job write the tables, if any were asked for. */
  public void addTo(FitJob job, Table responses, Layout layout) {
    if (count == null) {
      return;
    }
    int wanted = count;
    ImputationFiles files =
        Choices.naming("--imputations", () -> new ImputationFiles(responses, wanted));
    List<String> stems = files.stems();
    job.alsoWrite(
        stems.stream().flatMap(stem -> layout.fileNames(stem).stream()).toList(),
        (fit, tables) -> {
          job.warn(files.warnings(fit));
          List<Table> completed = fit.imputations(wanted, job.seed());
          SeenCells seen = new SeenCells(fit);
          FillRanges fills = job.rangesOf(seen.checked());
          for (int m = 0; m < wanted; m++) {
            Table table = completed.get(m);
            fills.addHoles((i, j) -> seen.toCheck(i, j, table.get(i, j)));
            layout.write(stems.get(m), table, tables);
          }
          job.warn(fills, "multiple imputations");
        });
  }
}
