package org.rankwise.output.predict;

import java.io.Writer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;
import org.rankwise.core.draws.Names;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.random.Parallel;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Prediction;
import org.rankwise.fit.Progress;
import org.rankwise.fit.Summary;
import org.rankwise.input.tables.CellList;
import org.rankwise.input.tables.DataFile;
import org.rankwise.input.tables.Notes;
import org.rankwise.output.CsvLines;
import org.rankwise.output.EstimateWriter;
import org.rankwise.saved.SavedFit;

/** Cells chosen by id. If any id is unseen, a last column says for each cell which. */
public final class CellRequest implements Request {
  private static final int BATCH = 65_536;
  private static final int RUN = 256;

  private final Fit fit;
  private final CellList cells;
  private final List<String> unseenRows;
  private final List<String> unseenColumns;
  private final long flagged;

  /** Reads lines of row id and column id. */
  public CellRequest(SavedFit saved, DataFile file) {
    fit = saved.fit();
    Table y = fit.model().responses();
    cells = file.cells(y.rowNames(), y.columnNames());
    Names rows = new Names(y.rowNames());
    Names columns = new Names(y.columnNames());
    unseenRows = rows.lacking(cells.rows()).stream().distinct().toList();
    unseenColumns = columns.lacking(cells.columns()).stream().distinct().toList();
    flagged =
        IntStream.range(0, cells.rows().size())
            .filter(n -> !rows.has(cells.rows().get(n)) || !columns.has(cells.columns().get(n)))
            .count();
  }

  @Override
  public Notes notes() {
    if (flagged == 0) {
      return cells.notes();
    }
    String warning =
        "Cells with an id that the fit has not seen: %d of %d. They are predicted from the prior and flagged in the column 'unseen'.%s%s"
            .formatted(
                flagged, count(), listing("row", unseenRows), listing("column", unseenColumns));
    return cells.notes().and(new Notes(List.of(), List.of(warning)));
  }

  @Override
  public long count() {
    return cells.rows().size();
  }

  @Override
  public void write(Writer out, double level, int threads, Progress progress) {
    CsvLines lines = new CsvLines(out);
    lines.write(EstimateWriter.HEADER, new double[0], flagged > 0 ? List.of("unseen") : List.of());
    for (int done = 0; done < count(); done += BATCH) {
      int to = (int) Math.min(count(), (long) done + BATCH);
      List<String> rows = cells.rows().subList(done, to);
      List<String> columns = cells.columns().subList(done, to);
      List<Prediction> batch = predict(rows, columns, level, threads);
      for (int n = 0; n < batch.size(); n++) {
        Summary summary = batch.get(n).summary();
        lines.write(
            List.of(rows.get(n), columns.get(n)),
            new double[] {summary.estimate(), summary.sd(), summary.lower(), summary.upper()},
            flagged > 0 ? List.of(flag(batch.get(n))) : List.of());
      }
      Reports.advance(progress, "predicting", to, count());
    }
  }

  /** Cells of one row share most of their work, so each task takes a run of them. */
  private List<Prediction> predict(
      List<String> rows, List<String> columns, double level, int threads) {
    List<Integer> byRow =
        IntStream.range(0, rows.size()).boxed().sorted(Comparator.comparing(rows::get)).toList();
    Prediction[] predictions = new Prediction[rows.size()];
    Parallel.forEach(
        (rows.size() + RUN - 1) / RUN,
        threads,
        task -> {
          for (int n : byRow.subList(task * RUN, Math.min(rows.size(), (task + 1) * RUN))) {
            predictions[n] = fit.predictCell(rows.get(n), columns.get(n), level);
          }
        });
    return List.of(predictions);
  }

  private static String flag(Prediction prediction) {
    if (prediction.unseenRow()) {
      return prediction.unseenColumn() ? "both" : "row";
    }
    return prediction.unseenColumn() ? "column" : "none";
  }

  private static String listing(String side, List<String> ids) {
    return ids.isEmpty()
        ? ""
        : " " + Wording.counted(ids.size(), "unseen " + side) + ": " + Wording.listed(ids) + ".";
  }
}
