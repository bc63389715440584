package org.rankwise.output.predict;

import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.rankwise.core.check.Wording;
import org.rankwise.core.draws.Names;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.Encoding;
import org.rankwise.input.tables.MatrixRead;
import org.rankwise.input.tables.Notes;
import org.rankwise.input.tables.PredictorsRead;
import org.rankwise.output.EstimateWriter;
import org.rankwise.saved.SavedFit;

/** The cells of new rows that are not observed. */
public final class RowRequest implements Request {
  private final Estimates estimates;
  private final long[] observed;
  private final Notes notes;

  /** {@code observed} lists the cells to pass over, ascending, as row * columns + column. */
  private RowRequest(Estimates estimates, long[] observed, Notes notes) {
    this.estimates = estimates;
    this.observed = observed;
    this.notes = notes;
  }

  /** Asks for every response of rows of which only the predictors are known. */
  public static RowRequest ofPredictors(SavedFit saved, DataFile file) {
    PredictorsRead x = predictors(saved, file);
    return new RowRequest(saved.fit().predict(x.table()), new long[0], x.notes());
  }

  /** Asks for the holes of partly observed rows, which need predictors if the fit has them. */
  public static RowRequest ofRows(SavedFit saved, DataFile file, Optional<DataFile> predictors) {
    Fit fit = saved.fit();
    if (predictors.isEmpty() && !predictorNames(fit).isEmpty()) {
      throw new BadInputException("The fit has predictors. Give those of the new rows with --x.");
    }
    MatrixRead data = file.matrix();
    Table rows = data.table();
    Table x = rows;
    Notes notes = data.notes();
    List<String> warnings = new ArrayList<>();
    if (predictors.isPresent()) {
      PredictorsRead read = predictors(saved, predictors.get());
      notes = notes.and(read.notes());
      x = read.table();
      if (!data.margins().rowNames() || !read.margins().rowNames()) {
        requireEqualRows(rows, x);
        List<String> names = (data.margins().rowNames() ? rows : x).rowNames();
        rows = rows.withNames(names, rows.columnNames());
        x = x.withNames(names, x.columnNames());
      }
      addLacking(
          warnings, "Rows that only --x has are not predicted", rows.rowNames(), x.rowNames());
    }
    List<String> fitted = fit.model().responses().columnNames();
    addLacking(warnings, "Absent columns count as missing", rows.columnNames(), fitted);
    addLacking(warnings, "Columns that the fit lacks are not used", fitted, rows.columnNames());
    long[] observed = observedCells(rows, fitted);
    List<String> informed =
        Arrays.stream(observed)
            .mapToInt(cell -> (int) (cell / fitted.size()))
            .distinct()
            .mapToObj(rows.rowNames()::get)
            .toList();
    addLacking(
        warnings,
        "Rows with nothing observed are predicted from the prior and any predictors",
        informed,
        rows.rowNames());
    return new RowRequest(
        fit.predictRows(rows, x), observed, notes.and(new Notes(List.of(), warnings)));
  }

  @Override
  public Notes notes() {
    return notes;
  }

  @Override
  public long count() {
    return size() - observed.length;
  }

  @Override
  public void write(Writer out, double level, int threads, Progress progress) {
    LongStream holes =
        LongStream.range(0, size()).filter(cell -> Arrays.binarySearch(observed, cell) < 0);
    new EstimateWriter(out, level, threads, progress)
        .write(estimates, holes, count(), (i, j, value) -> {});
  }

  private long size() {
    return (long) estimates.rowNames().size() * estimates.columnNames().size();
  }

  private static PredictorsRead predictors(SavedFit saved, DataFile file) {
    List<String> names = predictorNames(saved.fit());
    if (names.isEmpty()) {
      throw new BadInputException(
          "The fit has no predictors, so --x does not apply. Use --rows or --cells alone.");
    }
    return file.predictors(
        saved.encoding().map(Encoding::of).orElseGet(() -> Encoding.numeric(names)));
  }

  private static List<String> predictorNames(Fit fit) {
    return fit.model().terms().stream().flatMap(term -> term.inputs().stream()).distinct().toList();
  }

  private static void requireEqualRows(Table rows, Table x) {
    if (rows.rows() != x.rows()) {
      throw new BadInputException(
          "--rows has %d rows and --x has %d. Without row names in both they pair by position, so add names."
              .formatted(rows.rows(), x.rows()));
    }
  }

  private static long[] observedCells(Table rows, List<String> fitted) {
    int[] position = rows.columnNames().stream().mapToInt(new Names(fitted)::positionOf).toArray();
    LongStream.Builder cells = LongStream.builder();
    rows.forEach(
        (i, j, value) -> {
          if (position[j] >= 0) {
            cells.add((long) i * fitted.size() + position[j]);
          }
        });
    return cells.build().sorted().distinct().toArray();
  }

  private static void addLacking(
      List<String> warnings, String message, List<String> present, List<String> wanted) {
    List<String> lacking = new Names(present).lacking(wanted);
    if (!lacking.isEmpty()) {
      warnings.add(message + ": " + Wording.listed(lacking) + ".");
    }
  }
}
