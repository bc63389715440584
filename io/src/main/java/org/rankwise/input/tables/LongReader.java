package org.rankwise.input.tables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.rankwise.core.check.Wording;
import org.rankwise.data.Table;
import org.rankwise.dataset.Censoring;
import org.rankwise.input.formats.Grid;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Ids;
import org.rankwise.input.formats.Remarks;

/** Reads files with one cell a line. */
final class LongReader {
  private static final Pattern VALUE_NAME =
      Pattern.compile("(?i)value|rating|score|count|outcome|response");

  private LongReader() {}

  /** Reads row id, column id and value from the named columns, or with no names the first three. */
  static MatrixRead triples(Grid grid, List<String> names) throws IOException {
    Remarks remarks = grid.remarks();
    remarks.refuseIf(grid.options().declaresRowNames(), "--row-names", "a long file");
    remarks.refuseIf(
        !names.isEmpty() && !grid.options().ignored.isEmpty(),
        "--ignore",
        "a file whose columns are chosen by name");
    remarks.refuseIf(
        !names.isEmpty() && !grid.options().kept.isEmpty(),
        "--keep",
        "a file whose columns are chosen by name");
    List<Column> columns =
        names.isEmpty() ? leading(grid, 3) : names.stream().map(grid::column).toList();
    Column row = columns.get(0);
    Column column = columns.get(1);
    Column value = columns.get(2);
    if (names.isEmpty()) {
      refuseOtherOrder(grid, columns);
    } else if (columns.stream().mapToInt(Column::field).distinct().count() < 3) {
      throw remarks.refusal("--columns must name three different columns.");
    }
    CensoredCells bounds = new CensoredCells(remarks);
    Table table = new LongCells(grid, row, column, value, bounds).toTable();
    if (!(grid.options().censored.stream().allMatch(grid::has)
        && grid.censored().get(value.field()))) {
      bounds.requireWithin(grid.censoredAmong(table.columnNames()), table);
    }
    remarks.note(
        Wording.counted(table.observations(), "value")
            + " from column "
            + Wording.quoted(value.label())
            + ", for "
            + Wording.counted(table.rows(), "row id")
            + " from "
            + Wording.quoted(row.label())
            + " x "
            + Wording.counted(table.columns(), "column id")
            + " from "
            + Wording.quoted(column.label())
            + (grid.hasHeader() ? "." : "; no header."));
    Optional<Censoring> censoring = bounds.of(table);
    LookAlikes.warn(table.rowNames(), row.label(), remarks);
    LookAlikes.warn(table.columnNames(), column.label(), remarks);
    return new MatrixRead(
        table,
        new Margins(true, true, grid.hasHeader() ? row.name() : ""),
        Notes.of(remarks),
        censoring);
  }

  static CellList cells(Grid grid) throws IOException {
    grid.remarks().refuseIf(grid.options().declaresRowNames(), "--row-names", "a list of cells");
    grid.remarks()
        .refuseIf(grid.options().unlistedAreZero != null, "--unlisted", "a list of cells");
    List<Column> columns = leading(grid, 2);
    Ids ids = new Ids();
    List<String> names = ids.names();
    List<String> rows = new ArrayList<>();
    List<String> others = new ArrayList<>();
    grid.forEach(
        line -> {
          rows.add(names.get(grid.id(line, columns.get(0), ids)));
          others.add(names.get(grid.id(line, columns.get(1), ids)));
        });
    grid.remarks()
        .note(
            Wording.counted(rows.size(), "cell")
                + " from the columns "
                + Wording.listed(columns.stream().map(Column::label).toList())
                + (grid.hasHeader() ? "." : "; no header."));
    return new CellList(List.copyOf(rows), List.copyOf(others), Notes.of(grid.remarks()));
  }

  /** Returns the first columns, past the unnamed line numbers that R and pandas put in front. */
  private static List<Column> leading(Grid grid, int count) {
    List<Column> columns = grid.unignored();
    columns.removeIf(grid.kept().negate());
    if (columns.size() > count && columns.get(0).name().matches("|Unnamed: 0|\\.\\.\\.1")) {
      columns.remove(0);
    }
    if (columns.size() < count) {
      throw grid.remarks()
          .refusal(
              "each line needs a row id, a column id"
                  + (count > 2 ? " and a value" : "")
                  + ", but there "
                  + (columns.size() == 1 ? "is " : "are ")
                  + Wording.counted(columns.size(), "column")
                  + (grid.columns().size() < count
                      ? ". If the fields were not told apart, name what is between them with --separator."
                      : ". Leave fewer out."));
    }
    return columns.subList(0, count);
  }

  /** Ids can be any text, so columns in another order would be read without a murmur. */
  private static void refuseOtherOrder(Grid grid, List<Column> chosen) {
    Column value = chosen.get(2);
    boolean valueElsewhere =
        !VALUE_NAME.matcher(value.name()).matches()
            && grid.columns().stream()
                .anyMatch(column -> VALUE_NAME.matcher(column.name()).matches());
    boolean textValues = value.sample().values().size() > 2 && !value.sample().isNumeric();
    boolean lineNumbers =
        grid.columns().size() > 3
            && chosen.get(0).sample().distinctShare() == 1
            && (chosen.get(0).name().matches("(?i)id|index")
                || Frame.counts(chosen.get(0).sample().values()));
    boolean measuredIds =
        !value.sample().hasMeasurements()
            && chosen.get(0).sample().isNumeric()
            && chosen.get(0).sample().values().stream()
                .anyMatch(text -> text.matches(".*[.,]\\d*[1-9]"));
    if (valueElsewhere || textValues || lineNumbers || measuredIds) {
      throw grid.remarks()
          .refusal(
              "the columns "
                  + Wording.listed(chosen.stream().map(Column::label).toList())
                  + " do not look like a row id, a column id and a numeric value. Name those three with --columns ROW,COLUMN,VALUE.");
    }
  }
}
