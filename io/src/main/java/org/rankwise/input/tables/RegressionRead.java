package org.rankwise.input.tables;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;
import org.rankwise.core.draws.Lazy;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.dataset.Censoring;
import org.rankwise.dataset.RegressionData;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Ids;
import org.rankwise.input.formats.Remarks;

/**
 * Predictors and responses with the same rows in the same order.
 *
 * @param encoding how the file of predictors became {@code x}
 * @param margins the labels that the file of responses has
 * @param groups the columns of labels with which {@code x} ends, if any were declared
 */
public record RegressionRead(
    Table x,
    Table y,
    Encoding encoding,
    Margins margins,
    Notes notes,
    Optional<Censoring> censoring,
    GroupColumns groups)
    implements RegressionData, Noted {
  /**
   * Reads both files and joins them by row name, in the order of the responses. Rows that only the
   * predictors have come last, with every response missing. If either file has no row names, rows
   * pair by position.
   */
  public static RegressionRead read(DataFile predictors, DataFile responses) {
    // Finding a file's layout is most of the work on a small one, so it is not done twice.
    Supplier<Optional<Column>> right = new Lazy<>(responses::firstColumn);
    List<Column> asked = new ArrayList<>();
    PredictorsRead x =
        predictors.predictors(
            column -> {
              asked.add(0, column);
              return sharesIds(column, right);
            });
    Supplier<Optional<Column>> left =
        new Lazy<>(
            () ->
                asked.stream()
                    .findFirst()
                    .filter(column -> column.field() == 0 && x.margins().header())
                    .or(predictors::firstColumn));
    MatrixRead y = responses.matrix(column -> sharesIds(column, left));
    Notes notes = x.notes().and(y.notes());
    if (x.margins().rowNames() && y.margins().rowNames()) {
      return byName(x, y, new Remarks(predictors + " and " + responses), notes);
    }
    if (x.table().rows() != y.table().rows()) {
      throw new BadInputException(
          predictors
              + " is "
              + x.table().rows()
              + " x "
              + x.table().columns()
              + " and "
              + responses
              + " is "
              + y.table().rows()
              + " x "
              + y.table().columns()
              + ". Without row names in both, rows pair by position and must be as many. Add names, or transpose a file that is on its side.");
    }
    List<String> names = (y.margins().rowNames() ? y.table() : x.table()).rowNames();
    UnaryOperator<Table> renamed = table -> table.withNames(names, table.columnNames());
    return new RegressionRead(
        renamed.apply(x.table()),
        renamed.apply(y.table()),
        x.encoding(),
        y.margins(),
        notes.and(new Notes(List.of("Rows were paired by position."), List.of())),
        limitsOf(y, renamed),
        x.groups());
  }

  /** A first column that both files have under one name is what joins them. */
  private static Optional<Boolean> sharesIds(Column column, Supplier<Optional<Column>> other) {
    if (column.sample().distinctShare() <= 0.5
        || (column.sample().isNumeric() && column.sample().hasMeasurements())) {
      return Optional.empty();
    }
    return other.get().filter(first -> first.name().equals(column.name())).map(first -> true);
  }

  private static RegressionRead byName(
      PredictorsRead x, MatrixRead y, Remarks remarks, Notes notes) {
    List<String> predictorRows = x.table().rowNames();
    List<String> rows = new ArrayList<>(y.table().rowNames());
    Map<String, Integer> unmatched = new LinkedHashMap<>();
    IntStream.range(0, rows.size()).forEach(i -> unmatched.put(Ids.canonical(rows.get(i)), i));
    int[] place = new int[predictorRows.size()];
    for (int i = 0; i < place.length; i++) {
      Integer match = unmatched.remove(Ids.canonical(predictorRows.get(i)));
      place[i] = match == null ? rows.size() : match;
      if (match == null) {
        rows.add(predictorRows.get(i));
      }
    }
    int responseRows = y.table().rows();
    if (unmatched.size() == responseRows) {
      throw remarks.refusal(
          "no row name is in both. The first is "
              + place.length
              + " x "
              + x.table().columns()
              + " with rows like "
              + Wording.quoted(predictorRows.get(0))
              + ", the second "
              + responseRows
              + " x "
              + y.table().columns()
              + " with rows like "
              + Wording.quoted(rows.get(0))
              + ". Use the same names, transpose a file that is on its side, or pair by position with --ignore 1.");
    }
    if (!unmatched.isEmpty()) {
      throw remarks.refusal(
          "these rows of responses have no predictors: "
              + Wording.listed(List.copyOf(unmatched.keySet()))
              + ". Add their predictors, or delete them.");
    }
    remarks.note(Wording.counted(responseRows, "row") + " joined by name.");
    if (rows.size() > responseRows) {
      remarks.warn(
          "these rows have only predictors, so all their responses count as missing: "
              + Wording.listed(rows.subList(responseRows, rows.size()))
              + ".");
    }
    return new RegressionRead(
        moved(x.table(), rows, i -> place[i]),
        moved(y.table(), rows, i -> i),
        x.encoding(),
        y.margins(),
        notes.and(Notes.of(remarks)),
        limitsOf(y, limits -> moved(limits, rows, i -> i)),
        x.groups());
  }

  private static Optional<Censoring> limitsOf(MatrixRead y, UnaryOperator<Table> change) {
    return y.censoring()
        .map(own -> new Censoring(change.apply(own.lower()), change.apply(own.upper())));
  }

  private static Table moved(Table table, List<String> rows, IntUnaryOperator place) {
    if (table.rowNames().equals(rows)) {
      return table;
    }
    TableBuilder builder = Table.builder(rows, table.columnNames()).allowRepeats();
    table.forEach((i, j, value) -> builder.add(place.applyAsInt(i), j, value));
    return builder.build();
  }
}
