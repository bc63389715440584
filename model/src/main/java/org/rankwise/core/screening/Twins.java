package org.rankwise.core.screening;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rankwise.core.transposed.Transpose;
import org.rankwise.data.Table;
import org.rankwise.model.Model;

/** The duplicated variables of a model's responses, which know each other's missing values. */
public final class Twins {
  private final boolean inRows;
  private final List<Duplicate> duplicates;

  /** For each variable that has twins, all of its kind as copies of the first. */
  private final Map<Integer, List<Duplicate>> groups = new HashMap<>();

  /** A value that a twin gives, and the sd that rounding leaves it. */
  public record Known(double value, double sd) {}

  /** A cell's value, or NaN for a hole. */
  @FunctionalInterface
  public interface CellValues {
    double get(int row, int column);
  }

  /** Searches the responses. */
  public Twins(Model model) {
    inRows = ModelScreen.hasFeaturesInRows(model);
    Table measured = ModelScreen.measured(model);
    Table y = inRows ? Transpose.of(measured) : measured;
    duplicates = DuplicateSearch.in(Variable.columnsOf(y), y.rows());
    for (Duplicate duplicate : duplicates) {
      List<Duplicate> group =
          groups.computeIfAbsent(
              duplicate.original(), j -> new ArrayList<>(List.of(new Duplicate(j, j, 0, 1, 0))));
      group.add(duplicate);
      groups.put(duplicate.copy(), group);
    }
  }

  /** Tells whether no variable has a twin. */
  public boolean isEmpty() {
    return duplicates.isEmpty();
  }

  /** Returns the copies among the columns. */
  public List<Duplicate> columns() {
    return inRows ? List.of() : duplicates;
  }

  /** Returns what the first twin with a value says of a cell. */
  public Optional<Known> at(int row, int column, CellValues cells) {
    int variable = inRows ? row : column;
    List<Duplicate> group = groups.getOrDefault(variable, List.of());
    for (Duplicate twin : group) {
      double value = inRows ? cells.get(twin.copy(), column) : cells.get(row, twin.copy());
      if (!Double.isNaN(value)) {
        Duplicate own =
            group.stream().filter(member -> member.copy() == variable).findFirst().orElseThrow();
        return Optional.of(
            new Known(
                own.toCopy(twin.toOriginal(value)),
                Math.hypot(own.error(), twin.error() * own.slope() / twin.slope())));
      }
    }
    return Optional.empty();
  }
}
