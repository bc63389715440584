package org.rankwise.mcmc.gradient;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.DesignMatrix;

/**
 * The log likelihood's derivative S with respect to M C', a term's matrix spread over the
 * responses.
 */
interface TermScore {
  /** Returns S right. */
  DMatrixRMaj times(DMatrixRMaj right);

  /** Returns S' left. */
  DMatrixRMaj transposeTimes(DMatrixRMaj left);

  /** Returns S, which callers must not change. */
  DMatrixRMaj matrix();

  /** A derivative that has been formed. */
  record Whole(DMatrixRMaj matrix) implements TermScore {
    @Override
    public DMatrixRMaj times(DMatrixRMaj right) {
      return Dense.times(matrix, right);
    }

    @Override
    public DMatrixRMaj transposeTimes(DMatrixRMaj left) {
      return Dense.inner(matrix, left);
    }
  }

  /**
   * The design's transpose times the cells' slopes. Products cost no more than the observed cells
   * do.
   *
   * @param table the slopes with zeros in the holes, if the table is well filled
   */
  record AtCells(DesignMatrix design, Cells cells, double[] slopes, @Nullable DMatrixRMaj table)
      implements TermScore {
    @Override
    public DMatrixRMaj times(DMatrixRMaj right) {
      return design.transposeTimes(
          table == null ? cells.times(slopes, right) : Dense.times(table, right));
    }

    @Override
    public DMatrixRMaj transposeTimes(DMatrixRMaj left) {
      DMatrixRMaj features = design.times(left);
      return table == null ? cells.transposeTimes(slopes, features) : Dense.inner(table, features);
    }

    @Override
    public DMatrixRMaj matrix() {
      if (table != null) {
        return design.transposeTimes(table);
      }
      if (!design.selects()) {
        return Matrices.transpose(cells.transposeTimes(slopes, design.matrix()));
      }
      DMatrixRMaj sums = new DMatrixRMaj(design.width(), cells.columns());
      for (int cell = 0; cell < slopes.length; cell++) {
        int level = design.level(cells.row(cell));
        if (level >= 0) {
          sums.add(level, cells.column(cell), slopes[cell]);
        }
      }
      return sums;
    }
  }
}
