package org.rankwise.input.tables;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.rankwise.core.check.Wording;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.dataset.Censoring;
import org.rankwise.input.formats.Bound;
import org.rankwise.input.formats.Remarks;

/** Gathers the bounds of a file while it is read. */
final class CensoredCells {
  private final Remarks remarks;
  private final TableBuilder lower = Table.builder().allowRepeats();
  private final TableBuilder upper = Table.builder().allowRepeats();
  private final BitSet columns = new BitSet();

  CensoredCells(Remarks remarks) {
    this.remarks = remarks;
  }

  /** Records a bound, and returns the value that stands for it in the table. */
  double add(int row, int column, Bound bound) {
    (bound.below() ? lower : upper).add(row, column, bound.limit());
    columns.set(column);
    return bound.limit();
  }

  /** Refuses a bound outside these columns of the table. */
  void requireWithin(BitSet declared, Table table) {
    for (int j : columns.stream().toArray()) {
      if (!declared.get(j)) {
        throw remarks.refusal(
            "the column id %s has censored values too. Add it to --censored, or give --censored all."
                .formatted(Wording.quoted(table.columnNames().get(j))));
      }
    }
  }

  /** Returns the limits of the table that was read, if it has any, and notes how many. */
  Optional<Censoring> of(Table table) {
    if (columns.isEmpty()) {
      return Optional.empty();
    }
    Table below = lower.names(table.rowNames(), table.columnNames()).build();
    Table above = upper.names(table.rowNames(), table.columnNames()).build();
    remarks.note(
        "%s: %d below a limit and %d above."
            .formatted(
                Wording.counted(
                    (long) below.observations() + above.observations(), "censored cell"),
                below.observations(),
                above.observations()));
    return Optional.of(
        new Censoring(oneForEachCell(below, -1, table), oneForEachCell(above, 1, table)));
  }

  /**
   * The repeats of a cell share its limit, and any that reaches the limit counts as censored. So
   * the bounds must agree, and no measured repeat may be among them.
   */
  private Table oneForEachCell(Table limits, int side, Table table) {
    Map<Long, Integer> unmatched = new HashMap<>();
    double[] previous = {Double.NaN};
    TableBuilder single = table.blank();
    limits.forEach(
        (i, j, limit) -> {
          // A cell's repeats are visited one after another.
          if (unmatched.merge((long) i * table.columns() + j, 1, Integer::sum) == 1) {
            single.add(i, j, limit);
          } else if (limit != previous[0]) {
            throw clash(table, i, j);
          }
          previous[0] = limit;
        });
    Table distinct = single.build();
    table.forEach(
        (i, j, value) -> {
          if (side * (value - distinct.get(i, j)) >= 0
              && unmatched.merge((long) i * table.columns() + j, -1, Integer::sum) < 0) {
            throw clash(table, i, j);
          }
        });
    return distinct;
  }

  private BadInputException clash(Table table, int row, int column) {
    return remarks.refusal(
        "the repeats of the cell in row %s, column %s have different limits, or a value at or beyond the limit of another. A cell has one limit on each side: delete a line, or give it a row id of its own."
            .formatted(
                Wording.quoted(table.rowNames().get(row)),
                Wording.quoted(table.columnNames().get(column))));
  }
}
