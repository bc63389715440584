package org.rankwise.cli.options;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.input.formats.ColumnChoice;

/**
 * The names of a table's rows or columns, as options choose among them.
 *
 * @param noun "row" or "column"
 */
public record NameList(List<String> names, Partition sets, String noun) {
  private static final List<String> RANGE_MARKS = List.of("..", ":");

  /** Takes a table's rows. */
  public static NameList rowsOf(Table table) {
    return new NameList(table.rowNames(), table.rowSets(), "row");
  }

  /** Takes a table's columns. */
  public static NameList columnsOf(Table table) {
    return new NameList(table.columnNames(), table.columnSets(), "column");
  }

  /** Returns the places of a name, a set, a range, a pattern, or several with commas. */
  public int[] find(String text) {
    return places(text).distinct().toArray();
  }

  private IntStream places(String text) {
    if (names.contains(text)) {
      return IntStream.of(names.indexOf(text));
    }
    int set = sets.names().indexOf(text);
    if (set >= 0) {
      return IntStream.range(sets.from(set), sets.to(set));
    }
    if (text.contains(",")) {
      return Stream.of(text.split(",", -1)).flatMapToInt(this::places);
    }
    for (String mark : RANGE_MARKS) {
      for (int at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) {
        int first = names.indexOf(text.substring(0, at));
        int last = names.indexOf(text.substring(at + mark.length()));
        if (first >= 0 && last >= 0) {
          return IntStream.rangeClosed(Math.min(first, last), Math.max(first, last));
        }
      }
    }
    Predicate<String> pattern = ColumnChoice.pattern(text, false);
    if (names.stream().anyMatch(pattern)) {
      return IntStream.range(0, names.size()).filter(at -> pattern.test(names.get(at)));
    }
    throw new BadInputException(
        "There is no %s '%s'. Give names like '%s', with commas between them, or a range like '%s..%s'."
            .formatted(noun, text, names.get(0), names.get(0), names.get(names.size() - 1)));
  }
}
