package org.rankwise.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.screening.Twins;
import org.rankwise.data.Table;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Progress;
import org.rankwise.fit.Summary;
import org.rankwise.input.tables.Margins;
import org.rankwise.model.Term;

/** Writes the CSV tables of any {@link Fit} into a result folder. */
public final class FitTables {
  /** The file of coefficients. */
  public static final String COEFFICIENTS = "coefficients.csv";

  /** The file that ranks the predictors. */
  public static final String PREDICTORS = "predictors.csv";

  /** The file of predictions for the missing cells. */
  public static final String IMPUTED = "imputed.csv";

  /** The input matrix with its holes filled. */
  public static final String COMPLETED = "completed.csv";

  private final ResultFolder folder;
  private final double level;
  private final int threads;
  private final Progress progress;
  private BiConsumer<Table, Twins.CellValues> onCompleted = (observed, completed) -> {};

  /** Intervals will have probability {@code level}. */
  public FitTables(ResultFolder folder, double level, int threads, Progress progress) {
    this.folder = folder;
    this.level = level;
    this.threads = threads;
    this.progress = progress;
  }

  /**
   * Shows each table whose holes are filled, and the fills that could leave its range, to a
   * listener.
   */
  public void onCompleted(BiConsumer<Table, Twins.CellValues> listener) {
    onCompleted = listener;
  }

  /**
   * Writes {@link #COEFFICIENTS}: the intercept and every regression term. The rows of one that is
   * confined to some row sets are named like "north:dose".
   */
  public void coefficients(Fit fit) {
    coefficients(
        fit.model().terms().stream()
            .filter(term -> !TermShape.hasRowFactors(term) && !TermShape.hasGroups(term))
            .map(term -> labelled(term, fit.term(term.name())))
            .toList());
  }

  /** Writes {@link #COEFFICIENTS} with these matrices, one after the other. */
  public void coefficients(List<Estimates> matrices) {
    folder.write(
        COEFFICIENTS,
        out -> {
          EstimateWriter writer = new EstimateWriter(out, level, threads, progress);
          for (Estimates matrix : matrices) {
            writer.writeAll(matrix);
          }
        });
  }

  /** Writes {@link #IMPUTED}, and {@link #COMPLETED} with the labels that the input had. */
  public void imputations(Fit fit, Margins margins) {
    SeenCells seen = new SeenCells(fit);
    double[][] cells = imputations(seen.exact(), fit.imputed(), margins, IMPUTED, COMPLETED);
    completed(seen.checked(), (i, j) -> seen.toCheck(i, j, cells[i][j]));
  }

  /** Writes the same two files for each block of a linked table. */
  public void imputations(Fit fit, List<BlockView> blocks, Margins margins) {
    SeenCells seen = new SeenCells(fit);
    Table exact = seen.exact();
    Table checked = seen.checked();
    Estimates imputed = fit.imputed();
    for (BlockView block : blocks) {
      double[][] cells =
          imputations(
              block.of(exact),
              block.of(imputed),
              margins,
              block.fileName("imputed"),
              block.fileName("completed"));
      int top = exact.rowSets().from(block.rowSet());
      int left = exact.columnSets().from(block.columnSet());
      completed(block.of(checked), (i, j) -> seen.toCheck(top + i, left + j, cells[i][j]));
    }
  }

  void completed(Table observed, Twins.CellValues fills) {
    onCompleted.accept(observed, fills);
  }

  /** Lists and fills a table's holes, and returns its completed rows. */
  double[][] imputations(
      Table table, Estimates imputed, Margins margins, String imputedFile, String completedFile) {
    int columns = table.columns();
    double[][] cells = new double[table.rows()][columns];
    long holes = 0;
    for (int i = 0; i < cells.length; i++) {
      for (int j = 0; j < columns; j++) {
        cells[i][j] = table.get(i, j);
        holes += Double.isNaN(cells[i][j]) ? 1 : 0;
      }
    }
    long count = holes;
    LongStream missing =
        LongStream.range(0, (long) cells.length * columns)
            .filter(cell -> Double.isNaN(cells[(int) (cell / columns)][(int) (cell % columns)]));
    folder.write(
        imputedFile,
        out ->
            new EstimateWriter(out, level, threads, progress)
                .write(imputed, missing, count, (i, j, value) -> cells[i][j] = value));
    folder.write(completedFile, out -> writeMatrix(new CsvLines(out), table, cells, margins));
    return cells;
  }

  /** Writes {@link #PREDICTORS}, the most important first, unless groups stand alone. */
  public void predictors(Fit fit) {
    List<Map.Entry<String, Summary>> sizes = new ArrayList<>();
    for (Term term : fit.model().terms()) {
      if (term.predictors().isPresent()) {
        Estimates importance = labelled(term, fit.importance(term.name()));
        for (int k = 0; k < importance.rowNames().size(); k++) {
          sizes.add(Map.entry(importance.rowNames().get(k), importance.summary(k, 0, level)));
        }
      }
    }
    if (sizes.isEmpty() && fit.model().terms().stream().anyMatch(TermShape::hasGroups)) {
      return;
    }
    sizes.sort(Comparator.comparingDouble(size -> -size.getValue().estimate()));
    folder.write(
        PREDICTORS,
        out -> {
          CsvLines lines = new CsvLines(out);
          lines.write(List.of("predictor", "importance", "sd", "lower", "upper"));
          sizes.forEach(size -> lines.write(List.of(size.getKey()), size.getValue()));
        });
  }

  /** Writes a table with the labels that the input had. */
  public void matrix(String fileName, Table table, Margins margins) {
    double[][] cells = table.toMatrix().get2DData();
    folder.write(fileName, out -> writeMatrix(new CsvLines(out), table, cells, margins));
  }

  private static Estimates labelled(Term term, Estimates rows) {
    return term.rowSets().isEmpty()
        ? rows
        : ChosenRows.prefixed(rows, String.join("+", term.rowSets()) + ":");
  }

  private static void writeMatrix(CsvLines lines, Table names, double[][] cells, Margins margins) {
    if (margins.header()) {
      List<String> header = new ArrayList<>(names.columnNames());
      if (margins.rowNames()) {
        header.add(0, margins.corner());
      }
      lines.write(header);
    }
    for (int i = 0; i < cells.length; i++) {
      lines.write(margins.rowNames() ? List.of(names.rowNames().get(i)) : List.of(), cells[i]);
    }
  }
}
