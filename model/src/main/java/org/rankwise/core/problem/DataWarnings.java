package org.rankwise.core.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rankwise.core.check.Wording;
import org.rankwise.data.Table;

/** Names the rows and columns about which the data say little or nothing. */
final class DataWarnings {

  private final List<String> warnings = new ArrayList<>();

  private DataWarnings() {}

  static List<String> of(Table y, Cells cells, ColumnUnits units, List<WorkingTerm> terms) {
    DataWarnings found = new DataWarnings();
    CompressedCells columns = cells.byColumn();
    found.add(
        "Rows with nothing observed are predicted from the prior and any predictors",
        y.rowNames(),
        i -> cells.byRow().size(i) == 0);
    found.add(
        "Columns with nothing observed are predicted from the prior alone",
        y.columnNames(),
        j -> columns.size(j) == 0);
    found.add(
        "Columns with a single observation borrow their spread from the others",
        y.columnNames(),
        j -> columns.size(j) == 1);
    found.add(
        "Columns with one value throughout leave nothing to explain",
        y.columnNames(),
        j -> columns.size(j) > 1 && units.flat().get(j));
    for (WorkingTerm term : terms) {
      term.source()
          .predictors()
          .ifPresent(
              x ->
                  found.add(
                      "Constant predictors cannot be estimated, so their coefficients are reported as 0",
                      x.columnNames(),
                      term.units().flat()::get));
    }
    return List.copyOf(found.warnings);
  }

  private void add(String message, List<String> names, IntPredicate affected) {
    List<String> hit =
        IntStream.range(0, names.size()).filter(affected).mapToObj(names::get).toList();
    if (!hit.isEmpty()) {
      warnings.add(message + ": " + Wording.listed(hit) + ".");
    }
  }
}
