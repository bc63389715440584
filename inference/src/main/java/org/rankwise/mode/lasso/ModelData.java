package org.rankwise.mode.lasso;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;

/**
 * A problem of one regression term and at most an intercept, as a {@link Regression}.
 *
 * @param rows the table's rows that the data hold: those with an observed response
 */
public record ModelData(Regression data, int[] rows) {
  /** Takes the data in working units, with each response multiplied by its {@code stretch}. */
  public static ModelData of(Problem problem, WorkingTerm regression, double[] stretch) {
    Cells cells = problem.cells();
    DMatrixRMaj y = Matrices.filled(cells.rows(), cells.columns(), Double.NaN);
    for (int cell = 0; cell < cells.count(); cell++) {
      int column = cells.column(cell);
      boolean flat = problem.units().flat().get(column);
      y.set(cells.row(cell), column, flat ? 0 : cells.values()[cell] * stretch[column]);
    }
    int[] rows = IntStream.range(0, cells.count()).map(cells::row).distinct().toArray();
    DMatrixRMaj x = Matrices.rows(regression.design().matrix(), rows);
    return new ModelData(
        Regression.of(x, Matrices.rows(y, rows), problem.terms().size() > 1), rows);
  }
}
