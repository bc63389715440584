package org.rankwise.output;

import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.input.cohort.CohortData;
import org.rankwise.input.tables.Margins;

/** Writes the tables of a regression in cohorts, with the rows in the order of the input. */
public record CohortTables(Fit fit, CohortData data, FitTables tables) {
  /** Writes the missing cells and the completed table. */
  public void imputations(Margins margins) {
    SeenCells seen = new SeenCells(fit);
    Table y = data.inFileOrder(data.y());
    double[][] cells =
        tables.imputations(
            data.inFileOrder(seen.exact()),
            new ChosenRows(fit.imputed(), y.rowNames(), data.places()),
            margins,
            FitTables.IMPUTED,
            FitTables.COMPLETED);
    tables.completed(y, (i, j) -> seen.toCheck(i, j, cells[i][j]));
  }
}
