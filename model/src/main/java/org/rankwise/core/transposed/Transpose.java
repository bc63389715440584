package org.rankwise.core.transposed;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;

/** Exchanges rows and columns, with their names and sets. */
public final class Transpose {
  private Transpose() {}

  /** Transposes a table. */
  public static Table of(Table table) {
    TableBuilder builder = Table.builder(table.columnNames(), table.rowNames()).allowRepeats();
    table.forEach((i, j, value) -> builder.add(j, i, value));
    return builder.build().withSets(table.columnSets(), table.rowSets());
  }

  /** Returns a module of the same name and prior on the transposed blocks. */
  public static Term of(Term module) {
    return Terms.lowRank(module.name(), module.prior().orElseThrow())
        .on(module.columnSets(), module.rowSets());
  }

  static Estimates of(Estimates estimates) {
    return new View(estimates.columnNames(), estimates.rowNames(), estimates);
  }

  private record View(List<String> rowNames, List<String> columnNames, Estimates original)
      implements Estimates {
    @Override
    public DMatrixRMaj mean() {
      return Matrices.transpose(original.mean());
    }

    @Override
    public Summary summary(int row, int column, double level) {
      return original.summary(column, row, level);
    }
  }
}
