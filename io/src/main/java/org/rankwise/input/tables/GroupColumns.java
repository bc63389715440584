package org.rankwise.input.tables;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;

/**
 * The columns of labels in a file of predictors. Each is read as one of the table's last columns,
 * which holds its labels' numbers, so that the labels follow the rows through any join.
 *
 * @param labels the different labels of each column, by their numbers
 */
public record GroupColumns(List<String> names, List<List<String>> labels) {
  static final GroupColumns NONE = new GroupColumns(List.of(), List.of());

  /** Returns what the table calls a column's numbers. */
  static String heading(String name) {
    return "groups of " + name;
  }

  /** Returns the table without those columns, unless nothing else is in it. */
  public Optional<Table> predictors(Table read) {
    int count = read.columns() - names.size();
    if (names.isEmpty() || count == 0) {
      return count == 0 ? Optional.empty() : Optional.of(read);
    }
    TableBuilder rest = Table.builder(read.rowNames(), read.columnNames().subList(0, count));
    read.forEach(
        (i, j, value) -> {
          if (j < count) {
            rest.add(i, j, value);
          }
        });
    return Optional.of(rest.build());
  }

  /** Returns the label of each of the table's rows in one of the columns. */
  public List<String> ofRows(Table read, int group) {
    int column = read.columns() - names.size() + group;
    return IntStream.range(0, read.rows())
        .mapToObj(i -> labels.get(group).get((int) read.get(i, column)))
        .toList();
  }
}
