package org.rankwise.cli.fitting;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.cli.options.NameList;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;

/** Finds the levels of ordinal columns among their observed values. */
final class OrdinalLevels {
  /** No scale in use has more levels than 0 to 100 has. */
  private static final int MOST = 101;

  /** Beyond this many levels, most of them must recur. */
  private static final int FEW = 12;

  private final List<Set<Double>> byColumn;
  private final Set<Double> all = new TreeSet<>();
  private final boolean pooled;

  /**
   * Looks at the ordinal columns, which the user knows by these names.
   *
   * @param pooled whether all are on one scale, as ratings are
   */
  OrdinalLevels(Table y, IntPredicate ordinal, NameList names, boolean pooled) {
    this.pooled = pooled;
    byColumn = Stream.<Set<Double>>generate(TreeSet::new).limit(y.columns()).toList();
    int[] counts = new int[y.columns()];
    y.forEach(
        (i, j, value) -> {
          if (ordinal.test(j)) {
            // Adding zero turns -0 into 0.
            (pooled ? all : byColumn.get(j)).add(value + 0.0);
            counts[j]++;
          }
        });
    if (pooled) {
      requireFew("The table", all.size(), IntStream.of(counts).sum());
    }
    for (int j = 0; j < counts.length; j++) {
      requireFew(
          "The " + names.noun() + " " + Wording.quoted(names.names().get(j)),
          byColumn.get(j).size(),
          counts[j]);
      all.addAll(byColumn.get(j));
    }
  }

  /** Returns a column's levels. One with fewer than two borrows those of the others. */
  List<Double> of(int column) {
    if (all.size() < 2) {
      throw new BadInputException(
          "The ordinal responses have fewer than two different values, and so no order. Leave them out with --ignore.");
    }
    return List.copyOf(pooled || byColumn.get(column).size() < 2 ? all : byColumn.get(column));
  }

  private static void requireFew(String subject, int levels, int observations) {
    if (levels > MOST || (levels > FEW && 2 * levels > observations)) {
      throw new BadInputException(
          "%s has %d different values in %d cells, too many for ordered levels. Name only the ordinal ones, as in --likelihood q1..q9=ordinal, or use --likelihood gaussian."
              .formatted(subject, levels, observations));
    }
  }
}
