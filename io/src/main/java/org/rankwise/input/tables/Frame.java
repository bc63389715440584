package org.rankwise.input.tables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.check.Wording;
import org.rankwise.data.Table;
import org.rankwise.input.formats.ColumnSample;
import org.rankwise.input.formats.Grid;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Ids;
import org.rankwise.input.formats.Line;
import org.rankwise.input.formats.ReadOptions;

/** A grid seen as a matrix: perhaps one column of row names, and columns of values. */
final class Frame {
  /** Whole numbers that repeat less than this are as likely ids as counts. */
  private static final double NEARLY_DISTINCT = 0.9;

  private static final int TELLING_ROWS = 5;
  private static final int ROWS_BETWEEN_CHECKS = 1 << 11;
  private static final Pattern TOTALS =
      Pattern.compile("(?i)(grand )?(totals?|sum|mean|average):?");

  private final Grid grid;
  private final @Nullable Column labels;
  private final List<Column> columns;
  private final List<Column> groups;
  private final Ids rowNames = new Ids();
  private final boolean textAllowed;
  private int rows;

  /** Receives the rows in order. */
  @FunctionalInterface
  interface RowVisitor {
    void visit(int row, Line line);
  }

  /**
   * Sorts a grid's columns.
   *
   * @param knownIds settles whether a first column holds row names, if there is outside evidence
   * @param textAllowed whether a column of text may be data
   */
  Frame(Grid grid, Function<Column, Optional<Boolean>> knownIds, boolean textAllowed) {
    this.grid = grid;
    this.textAllowed = textAllowed;
    List<Column> kept = grid.unignored();
    groups = grid.options().groups.stream().map(grid::column).distinct().toList();
    Predicate<Column> wanted = grid.kept().or(groups::contains);
    // The row names need not be listed among the columns to keep.
    kept.removeIf(wanted.negate().and(column -> !namesRowsUnasked(grid, column)));
    List<Column> categories = grid.options().categorical.stream().map(grid::column).toList();
    // Declared categories are data, however much they look like ids.
    Function<Column, Optional<Boolean>> ids =
        column ->
            categories.contains(column) || groups.contains(column)
                ? Optional.of(false)
                : knownIds.apply(column);
    labels = kept.isEmpty() ? null : findLabels(kept, ids, textAllowed);
    kept.remove(labels);
    kept.removeIf(wanted.negate());
    if (!kept.containsAll(categories)) {
      throw grid.remarks()
          .refusal(
              "a column of --categorical is under --ignore or --row-names, or not under --keep. Give it one role.");
    }
    if (!kept.containsAll(groups) || groups.stream().anyMatch(categories::contains)) {
      throw grid.remarks()
          .refusal(
              "a column of --groups is under --ignore, --row-names or --categorical. Give it one role.");
    }
    kept.removeAll(groups);
    columns = List.copyOf(kept);
    if (columns.isEmpty() && groups.isEmpty()) {
      throw grid.remarks()
          .refusal(
              grid.columns().size() > 1
                  ? "no column of values is left. Leave fewer out."
                  : "there is no column of values. If the fields were not told apart, name what is between them with --separator.");
    }
  }

  List<Column> columns() {
    return columns;
  }

  /** Returns the columns of labels, which are not among {@link #columns}. */
  List<Column> groups() {
    return groups;
  }

  /** Returns the name of each column of values, refusing one that is absent or repeated. */
  List<String> columnNames() {
    if (!grid.hasHeader()) {
      return numbered(columns.size());
    }
    Map<String, Column> seen = new HashMap<>();
    for (Column column : columns) {
      if (column.name().isEmpty()) {
        throw grid.remarks()
            .refusal(
                "column "
                    + column.label()
                    + " has no name. Name it, or leave it out with --ignore "
                    + column.label()
                    + ".");
      }
      Column earlier = seen.put(Ids.canonical(column.name()), column);
      if (earlier != null) {
        throw grid.remarks()
            .refusal(
                "columns "
                    + (earlier.field() + 1)
                    + " and "
                    + (column.field() + 1)
                    + " are both named "
                    + Wording.quoted(column.name())
                    + ". Rename one, or leave one out with --ignore "
                    + (column.field() + 1)
                    + "."
                    + grid.secondHeaderSkip());
      }
    }
    return columns.stream().map(Column::name).toList();
  }

  /** Goes through the rows once, and returns their names. */
  List<String> readRows(RowVisitor visitor) throws IOException {
    List<Long> lines = new ArrayList<>();
    grid.forEach(
        labels == null,
        line -> {
          if (labels != null) {
            int index = grid.id(line, labels, rowNames);
            if (index < rows) {
              throw grid.refusal(
                  line,
                  labels,
                  "the row name "
                      + Wording.quoted(rowNames.names().get(index))
                      + " is also on line "
                      + lines.get(index)
                      + ". Rename one, or "
                      + (textAllowed || labels.sample().isNumeric()
                          ? "if this column is data, give --row-names no."
                          : "number the rows with --row-names no --ignore "
                              + grid.argument(labels)
                              + "."));
            }
            lines.add(line.number());
          }
          if (rows % ROWS_BETWEEN_CHECKS == 0) {
            // Rows of holes add no cell, and would otherwise never meet a check.
            Triples.requireRoom(grid.remarks(), rows, 0);
          }
          visitor.visit(rows++, line);
        });
    if (labels == null) {
      return numbered(rows);
    }
    String last = rowNames.names().get(rows - 1);
    if (TOTALS.matcher(last).matches()) {
      grid.remarks()
          .warn(
              "the last row, "
                  + Wording.quoted(last)
                  + ", was read as data. Delete it if it sums up the others."
                  + grid.footerAdvice(lines.get(rows - 1)));
    }
    return rowNames.names();
  }

  Margins margins() {
    return new Margins(
        grid.hasHeader(), labels != null, labels != null && grid.hasHeader() ? labels.name() : "");
  }

  /** Notes the table's shape and where its names came from. */
  void describe(Table table) {
    grid.remarks()
        .note(
            shape(table)
                + (labels == null
                    ? "; no row names"
                    : "; row names from column " + Wording.quoted(labels.label()))
                + (grid.hasHeader()
                    ? "; column names from "
                        + Wording.quoted((columns.isEmpty() ? groups : columns).get(0).name())
                        + " on."
                    : "; no header."));
  }

  /** Tells whether a column is none of the known ones, and so is free to name the rows. */
  static Optional<Boolean> isSpare(Grid grid, Column column, Set<String> known) {
    boolean spare =
        grid.hasHeader()
            ? !known.contains(Ids.canonical(column.name()))
            : grid.columns().size() > known.size();
    ColumnSample sample = column.sample();
    return Optional.of(
        spare
            && (column.name().isEmpty()
                || ColumnSample.namesIds(column.name())
                || (sample.distinctShare() == 1
                    && !(sample.isNumeric() && sample.hasMeasurements()))));
  }

  private static boolean namesRowsUnasked(Grid grid, Column column) {
    boolean first = column.field() == grid.columns().get(0).field();
    boolean idName = ColumnSample.namesIds(column.name());
    ColumnSample sample = column.sample();
    if (first
        && ((idName && sample.distinctShare() > 0.5)
            || Boolean.TRUE.equals(grid.options().rowNames))) {
      return true;
    }
    return (first || idName)
        && sample.distinctShare() == 1
        && !(sample.isNumeric() && sample.hasMeasurements());
  }

  private static String shape(Table table) {
    long holes = (long) table.rows() * table.columns() - table.observations();
    return Wording.counted(table.rows(), "row")
        + " x "
        + Wording.counted(table.columns(), "column")
        + ", "
        + Wording.counted(holes, "missing cell");
  }

  static List<String> numbered(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
  }

  private @Nullable Column findLabels(
      List<Column> candidates, Function<Column, Optional<Boolean>> knownIds, boolean textAllowed) {
    ReadOptions options = grid.options();
    Column first = candidates.get(0);
    if (options.rowNameColumn != null) {
      return grid.column(options.rowNameColumn);
    }
    if (options.rowNames != null) {
      return options.rowNames ? first : null;
    }
    if (grid.startsWithIds() && first.field() == 0) {
      return first;
    }
    Optional<Boolean> known = knownIds.apply(first);
    if (known.isPresent() ? known.get() : holdsIds(first, candidates.size() == 1, textAllowed)) {
      return first;
    }
    List<Column> named =
        candidates.stream()
            .skip(1)
            .filter(column -> couldNameRows(column) && knownIds.apply(column).orElse(true))
            .toList();
    return named.size() == 1 && (!textAllowed || ColumnSample.namesIds(named.get(0).name()))
        ? named.get(0)
        : null;
  }

  private boolean holdsIds(Column first, boolean alone, boolean textAllowed) {
    ColumnSample sample = first.sample();
    if (sample.values().isEmpty() || (alone && sample.isNumeric())) {
      return false;
    }
    if (first.name().isEmpty()) {
      return true;
    }
    boolean idName = ColumnSample.namesIds(first.name());
    if (!sample.isNumeric()) {
      return !textAllowed || sample.distinctShare() > (idName ? 0.5 : NEARLY_DISTINCT);
    }
    if (sample.hasMeasurements() || sample.distinctShare() < (idName ? 0.5 : NEARLY_DISTINCT)) {
      return first.name().equalsIgnoreCase("id");
    }
    // A predictor may well count 1, 2, 3, as a day does.
    if (idName || (!textAllowed && counts(sample.values()))) {
      return true;
    }
    // A few whole numbers differ by chance, unless they alone are whole.
    if (sample.values().size() < TELLING_ROWS
        && grid.columns().stream().noneMatch(column -> column.sample().hasMeasurements())) {
      return false;
    }
    throw grid.remarks()
        .refusal(
            "the whole numbers in the first column, "
                + Wording.quoted(first.label())
                + ", could be row names or data. Give --row-names yes or --row-names no.");
  }

  private static boolean couldNameRows(Column column) {
    ColumnSample sample = column.sample();
    boolean labelled =
        !sample.isNumeric()
            || (column.name().matches("(?i)(.*[\\W_])?id") && !sample.hasMeasurements());
    return sample.values().size() > 2 && labelled && sample.distinctShare() == 1;
  }

  /** Tells whether values run 1, 2, 3 or 0, 1, 2, as line numbers do. */
  static boolean counts(List<String> values) {
    int start = values.get(0).equals("0") ? 0 : 1;
    return values.size() >= TELLING_ROWS
        && IntStream.range(0, values.size())
            .allMatch(at -> values.get(at).equals(Integer.toString(start + at)));
  }
}
