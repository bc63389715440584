package org.rankwise.mcmc.gibbs.conditionals;

import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.PanelGram;
import org.rankwise.core.problem.CompressedCells;

/** Sums of outer products over the cells of one row or column. */
public final class GramSums {
  /** Multiplications above which the back end's product repays the cost of calling it. */
  private static final int LIBRARY_WORK = 80_000;

  private GramSums() {}

  /** Multiplies each gathered row by the root of its cell's weight, if cells have weights. */
  public static void weigh(
      DMatrixRMaj gathered, double @Nullable [] weights, CompressedCells observed, int first) {
    for (int n = 0; weights != null && n < gathered.numRows; n++) {
      double root = Math.sqrt(weights[observed.cell(first + n)]);
      for (int k = n * gathered.numCols; k < (n + 1) * gathered.numCols; k++) {
        gathered.data[k] *= root;
      }
    }
  }

  /** Adds factor x rows'rows to the lower triangle of the target. */
  public static void add(DMatrixRMaj rows, double factor, double[] target) {
    int width = rows.numCols;
    if ((long) rows.numRows * width * width >= LIBRARY_WORK) {
      double[] gram = Dense.gram(rows).data;
      for (int k = 0; k < gram.length; k++) {
        target[k] += factor * gram[k];
      }
      return;
    }
    PanelGram.add(rows, factor, target);
  }
}
