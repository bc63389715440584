package org.rankwise.core.problem;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.model.Design;

/**
 * A grouping of rows or columns, with its labels numbered in order of appearance.
 *
 * @param levels each row's group
 */
public record Groups(List<String> names, int[] levels) {
  /** Returns the groups of a design that is a grouping, unless it is the identity. */
  public static Optional<Groups> of(Design design, List<String> ids) {
    if (design.isIdentity() || !(design instanceof Design.Grouping grouping)) {
      return Optional.empty();
    }
    Map<String, Integer> numbers = new LinkedHashMap<>();
    int[] levels =
        grouping.labels(ids).stream()
            .mapToInt(label -> numbers.computeIfAbsent(label, key -> numbers.size()))
            .toArray();
    return Optional.of(new Groups(List.copyOf(numbers.keySet()), levels));
  }

  /** Returns the design in which the rows outside a scope are in no group. */
  public DesignMatrix within(Scope scope) {
    return DesignMatrix.grouped(
        IntStream.range(0, levels.length)
            .map(i -> scope.has(scope.partition().setOf(i)) ? levels[i] : -1)
            .toArray(),
        names.size());
  }

  /** Returns a column of ones and zeros for each group. */
  public DMatrixRMaj indicators() {
    return DesignMatrix.grouped(levels, names.size()).matrix();
  }
}
