package org.rankwise.output.predict;

import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.rankwise.core.check.Wording;
import org.rankwise.core.draws.Names;
import org.rankwise.core.problem.Links;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.NewRows;
import org.rankwise.fit.Progress;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.MatrixRead;
import org.rankwise.input.tables.Notes;
import org.rankwise.input.tables.PredictorsRead;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;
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
  public static RowRequest ofPredictors(SavedFit saved, DataFile file, Optional<DataFile> offset) {
    NewRowFacts facts = new NewRowFacts(saved);
    PredictorsRead x = facts.read(file);
    NewRows rows =
        facts.withOffset(facts.rows(x.table(), x.groups()), x.margins().rowNames(), offset);
    return new RowRequest(saved.fit().predictNew(rows), new long[0], facts.notes());
  }

  /** Asks for the holes of partly observed rows, which need whatever else the fitted rows had. */
  public static RowRequest ofRows(
      SavedFit saved, DataFile file, Optional<DataFile> predictors, Optional<DataFile> offset) {
    Fit fit = saved.fit();
    NewRowFacts facts = new NewRowFacts(saved);
    if (predictors.isEmpty()) {
      facts.requireNoPredictors();
    }
    MatrixRead data = file.matrix();
    Table rows = data.table();
    boolean named = data.margins().rowNames();
    NewRows known = NewRows.named(rows.rowNames());
    List<String> warnings = new ArrayList<>();
    if (predictors.isPresent()) {
      PredictorsRead read = facts.read(predictors.get());
      Table x = read.table();
      if (!named || !read.margins().rowNames()) {
        requireEqualRows(rows, x);
        List<String> names = (named ? rows : x).rowNames();
        rows = rows.withNames(names, rows.columnNames());
        x = x.withNames(names, x.columnNames());
      }
      addLacking(
          warnings, "Rows that only --x has are not predicted", rows.rowNames(), x.rowNames());
      known = facts.rows(inOrderOf(rows, x), read.groups());
      named |= read.margins().rowNames();
    }
    known = facts.withOffset(known, named, offset).observed(rows);
    if (data.censoring().isPresent()) {
      known = known.limits(data.censoring().get().lower(), data.censoring().get().upper());
    }
    requireSeenLevels(fit.model(), rows, file);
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
        fit.predictNew(known),
        observed,
        data.notes().and(facts.notes()).and(new Notes(List.of(), warnings)));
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

  private static Table inOrderOf(Table rows, Table x) {
    Names given = new Names(x.rowNames());
    List<String> lacking = given.lacking(rows.rowNames());
    if (!lacking.isEmpty()) {
      throw new BadInputException(
          "%d of the new rows have no predictors, the first being '%s'. Give them under the same row names."
              .formatted(lacking.size(), lacking.get(0)));
    }
    TableBuilder ordered = Table.builder(rows.rowNames(), x.columnNames());
    for (int i = 0; i < rows.rows(); i++) {
      int from = given.positionOf(rows.rowNames().get(i));
      for (int k = 0; k < x.columns(); k++) {
        ordered.add(i, k, x.get(from, k));
      }
    }
    return ordered.build();
  }

  /** The library would offer another likelihood, which a saved fit cannot have. */
  private static void requireSeenLevels(Model model, Table rows, DataFile file) {
    int[] position =
        rows.columnNames().stream()
            .mapToInt(new Names(model.responses().columnNames())::positionOf)
            .toArray();
    rows.forEach(
        (i, j, value) -> {
          Likelihood own = position[j] < 0 ? null : model.likelihood().ofColumn(position[j]);
          if (own != null && Links.hasCutpoints(own) && !own.supports(value)) {
            throw new BadInputException(
                "%s: the fit never saw the level %s of column %s, which row %s has. Correct it or blank it, or add the row to the data and fit again."
                    .formatted(
                        file,
                        BigDecimal.valueOf(value).stripTrailingZeros().toPlainString(),
                        Wording.quoted(rows.columnNames().get(j)),
                        Wording.quoted(rows.rowNames().get(i))));
          }
        });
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
