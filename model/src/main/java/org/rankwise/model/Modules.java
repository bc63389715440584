package org.rankwise.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.prior.Priors;

/** The low-rank modules of a linked table: each acts on some row sets times some column sets. */
public final class Modules {
  /** Beyond this many modules, list them or let a search choose. */
  private static final int MOST_ENUMERATED = 63;

  private Modules() {}

  /** Returns a module with normal factors and a learned rank, named like "genes+mirna:tumours". */
  public static Term of(List<String> rowSets, List<String> columnSets) {
    return Terms.lowRank(
            String.join("+", rowSets) + ":" + String.join("+", columnSets), Priors.factors())
        .on(rowSets, columnSets);
  }

  /** Tells whether a table has few enough possible modules, at most 63, for {@link #all}. */
  public static boolean canEnumerate(Table linked) {
    return (Math.pow(2, linked.rowSets().count()) - 1)
            * (Math.pow(2, linked.columnSets().count()) - 1)
        <= MOST_ENUMERATED;
  }

  /**
   * Returns every module, those on more blocks first. A module is left out if one of its sets has
   * no data within it, since a smaller module then fits the same cells.
   */
  public static List<Term> all(Table linked) {
    if (!canEnumerate(linked)) {
      throw new BadInputException(
          "A grid of "
              + linked.rowSets().count()
              + " x "
              + linked.columnSets().count()
              + " sets has more than "
              + MOST_ENUMERATED
              + " possible modules. List the modules, or let them be searched for.");
    }
    List<String> rows = linked.rowSets().names();
    List<String> columns = linked.columnSets().names();
    boolean[][] observed = new boolean[rows.size()][columns.size()];
    linked.forEach(
        (i, j, value) -> observed[linked.rowSets().setOf(i)][linked.columnSets().setOf(j)] = true);
    BiPredicate<String, String> hasData =
        (row, column) -> observed[rows.indexOf(row)][columns.indexOf(column)];
    List<Term> modules = new ArrayList<>();
    for (List<String> down : subsets(rows)) {
      for (List<String> across : subsets(columns)) {
        if (down.stream()
                .allMatch(row -> across.stream().anyMatch(column -> hasData.test(row, column)))
            && across.stream()
                .allMatch(column -> down.stream().anyMatch(row -> hasData.test(row, column)))) {
          modules.add(of(down, across));
        }
      }
    }
    return modules.stream()
        .sorted(Comparator.comparingInt(term -> -term.rowSets().size() * term.columnSets().size()))
        .toList();
  }

  private static List<List<String>> subsets(List<String> names) {
    return IntStream.range(1, 1 << names.size())
        .mapToObj(
            bits ->
                IntStream.range(0, names.size())
                    .filter(k -> (bits >> k & 1) == 1)
                    .mapToObj(names::get)
                    .toList())
        .toList();
  }
}
