package org.rankwise.input.tables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.rankwise.core.check.Wording;
import org.rankwise.input.formats.Grid;
import org.rankwise.input.formats.Grid.Column;
import org.rankwise.input.formats.Ids;
import org.rankwise.input.formats.Line;
import org.rankwise.input.formats.ReadOptions;

/** Chosen columns of a long table, such as a panel. Each can be read as ids, numbers or times. */
public final class NamedColumns {
  private final Grid grid;
  private final Map<String, Column> columns = new HashMap<>();
  private final List<Line> lines = new ArrayList<>();

  /**
   * The different values of a column, and which of them each line has.
   *
   * @param index for each line, a position in {@code names}
   */
  public record Labels(List<String> names, int[] index) {}

  /**
   * The periods of a column, from the earliest. Dates are named in ISO form.
   *
   * @param positions each period's number, or for a date its days since 1970
   */
  public record Times(Labels labels, double[] positions) {}

  NamedColumns(Grid grid, List<String> names) throws IOException {
    this.grid = grid;
    ReadOptions options = grid.options();
    String kind = "a file whose columns are chosen by name";
    grid.remarks().refuseIf(options.unlistedAreZero != null, "--unlisted", kind);
    grid.remarks().refuseIf(options.declaresRowNames(), "--row-names", kind);
    grid.remarks().refuseIf(!options.ignored.isEmpty(), "--ignore", kind);
    grid.remarks().refuseIf(!options.kept.isEmpty(), "--keep", kind);
    grid.remarks().refuseIf(options.repeats, "--repeats", kind);
    Set<Integer> taken = new HashSet<>();
    for (String name : names) {
      Column column = grid.column(name);
      if (!taken.add(column.field())) {
        throw grid.remarks()
            .refusal(
                "the column "
                    + Wording.quoted(column.label())
                    + " is named for two roles. Give each its own column.");
      }
      columns.put(name, column);
    }
    for (String name : options.categorical) {
      if (!taken.contains(grid.column(name).field())) {
        throw grid.remarks()
            .refusal(
                "--categorical names "
                    + Wording.quoted(name)
                    + ", which has no role. Give it one, or leave it out.");
      }
    }
    grid.forEach(line -> lines.add(line.copy()));
    grid.remarks()
        .note(
            Wording.counted(lines.size(), "line")
                + " of the columns "
                + Wording.listed(names)
                + ".");
  }

  /** Returns the number of lines of data. */
  public int size() {
    return lines.size();
  }

  /** Returns the number in the file of a line of data, for messages. */
  public long lineNumber(int line) {
    return lines.get(line).number();
  }

  /** Returns a column's ids, in order of first appearance. None may be empty. */
  public Labels labels(String name) {
    Column column = column(name);
    Ids ids = new Ids();
    int[] index = lines.stream().mapToInt(line -> grid.id(line, column, ids)).toArray();
    LookAlikes.warn(ids.names(), name, grid.remarks());
    return new Labels(List.copyOf(ids.names()), index);
  }

  /** Tells whether a column was declared to hold categories, or holds text. */
  public boolean holdsCategories(String name) {
    Column column = column(name);
    return grid.options().categorical.stream().map(grid::column).anyMatch(column::equals)
        || !(column.sample().isNumeric() || column.sample().values().isEmpty());
  }

  /** As {@link #labels}, with an index of -1 for a hole. "None" is a category. */
  public Labels categories(String name) {
    Column column = column(name);
    Ids ids = new Ids();
    Predicate<String> hole =
        text -> grid.numbers(column).isMissing(text) && !text.equalsIgnoreCase("none");
    int[] index =
        lines.stream()
            .mapToInt(
                line -> hole.test(line.text(column.field())) ? -1 : grid.id(line, column, ids))
            .toArray();
    LookAlikes.warn(ids.names(), name, grid.remarks());
    return new Labels(List.copyOf(ids.names()), index);
  }

  /** Returns a column's numbers, with NaN for a hole. A column of TRUE and FALSE gives 1 and 0. */
  public double[] numbers(String name) {
    Column column = column(name);
    return lines.stream().mapToDouble(line -> grid.number(line, column)).toArray();
  }

  /** Returns a column of numbers or dates as ordered periods. None may be missing. */
  public Times times(String name) {
    return TimeReader.read(grid, column(name), lines);
  }

  /** Returns the notes on the file and on the columns read so far. */
  public Notes notes() {
    return Notes.of(grid.remarks());
  }

  private Column column(String name) {
    Column column = columns.get(name);
    if (column == null) {
      throw new IllegalArgumentException("Column '" + name + "' was not among those chosen.");
    }
    return column;
  }
}
