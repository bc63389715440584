package org.rankwise.input.cohort;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rankwise.core.draws.Names;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Partition;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.input.tables.Encoding.Variable;
import org.rankwise.input.tables.RegressionRead;

/**
 * Predictors and responses whose rows are sorted into cohorts, which are the responses' row sets.
 *
 * @param x the predictors, without the column that names the cohorts
 * @param places where each row of the files now lies
 */
public record CohortData(Table x, Table y, List<Integer> places) {
  /** Takes the cohorts from a column of the predictors that was read as categories. */
  public static CohortData of(RegressionRead data, String column) {
    Variable cohort =
        data.encoding().variables().stream()
            .filter(variable -> variable.name().equals(column) && !variable.levels().isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The predictors have no column of categories named '"
                            + column
                            + "'. Give the name in their header."));
    if (cohort.levels().size() < 2) {
      throw new BadInputException(
          "Column '"
              + column
              + "' names only one cohort. Use --method arrr, and leave it out with --ignore.");
    }
    List<String> others =
        data.x().columnNames().stream()
            .filter(name -> !cohort.predictorNames().contains(name))
            .toList();
    if (others.isEmpty()) {
      throw new BadInputException(
          "There is no predictor besides '" + column + "'. Add some, or use rankwise decompose.");
    }
    int[] levels = levels(data.x(), cohort);
    List<Integer> order =
        IntStream.range(0, levels.length)
            .boxed()
            .sorted(Comparator.comparingInt(i -> levels[i]))
            .toList();
    int[] places = new int[levels.length];
    int[] sizes = new int[cohort.levels().size()];
    for (int place = 0; place < places.length; place++) {
      places[order.get(place)] = place;
      sizes[levels[place]]++;
    }
    Table y = select(data.y(), order, data.y().columnNames());
    return new CohortData(
        select(data.x(), order, others),
        y.withSets(Partition.of(cohort.levels(), sizes), y.columnSets()),
        Arrays.stream(places).boxed().toList());
  }

  /** Returns a table of the responses' shape with its rows in the order of the files. */
  public Table inFileOrder(Table sorted) {
    return select(sorted, places, sorted.columnNames());
  }

  private static int[] levels(Table x, Variable cohort) {
    int[] levels = new int[x.rows()];
    int first = x.columnNames().indexOf(cohort.predictorNames().get(0));
    int count = cohort.predictorNames().size();
    x.forEach(
        (i, j, value) -> {
          if (value == 1 && j >= first && j < first + count) {
            levels[i] = j - first + (cohort.baseline() ? 1 : 0);
          }
        });
    return levels;
  }

  /** Takes every row, in this order, and some of the columns. */
  private static Table select(Table table, List<Integer> rows, List<String> columns) {
    int[] place = new int[rows.size()];
    IntStream.range(0, place.length).forEach(i -> place[rows.get(i)] = i);
    int[] column = table.columnNames().stream().mapToInt(new Names(columns)::positionOf).toArray();
    TableBuilder builder =
        Table.builder(rows.stream().map(table.rowNames()::get).toList(), columns).allowRepeats();
    table.forEach(
        (i, j, value) -> {
          if (column[j] >= 0) {
            builder.add(place[i], column[j], value);
          }
        });
    return builder.build();
  }
}
