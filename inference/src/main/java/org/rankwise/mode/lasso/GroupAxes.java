package org.rankwise.mode.lasso;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;

/**
 * Some groups of adjacent predictors, each turned to its principal axes. There a group's columns
 * are orthogonal, and the length of its coefficients is unchanged. Null directions become zero
 * columns.
 */
public final class GroupAxes {
  /** Eigenvalues below this share of a group's largest are rounding error. */
  private static final double ROUNDING = 1e-12;

  private final int size;
  private final int predictors;
  private final int[] members;
  private final List<DMatrixRMaj> axes = new ArrayList<>();
  private final Regression turned;

  /** Takes the groups of {@code size} columns that have these numbers. */
  public GroupAxes(Regression data, int size, int[] members) {
    this.size = size;
    this.members = members.clone();
    predictors = data.predictors();
    List<DMatrixRMaj> columns = new ArrayList<>();
    for (int group : members) {
      DMatrixRMaj own = Matrices.columns(data.x(), group * size, size);
      Eigen eigen = Dense.eigen(Dense.gram(own));
      DMatrixRMaj kept =
          Matrices.scaleColumns(
              eigen.vectors(),
              Arrays.stream(eigen.values())
                  .map(value -> value > ROUNDING * eigen.values()[0] ? 1 : 0)
                  .toArray());
      axes.add(kept);
      columns.add(Dense.times(own, kept));
    }
    turned =
        Regression.of(
            Matrices.beside(data.rows(), columns), data.masked(data.y()), data.hasIntercept());
  }

  /** Returns the regression on the turned groups alone. */
  public Regression data() {
    return turned;
  }

  /** Converts a solution for {@link #data} to one for all the predictors as they were given. */
  public Solution restore(Solution fit) {
    DMatrixRMaj left = new DMatrixRMaj(predictors, fit.left().numCols);
    for (int g = 0; g < members.length && left.numCols > 0; g++) {
      CommonOps_DDRM.insert(
          Dense.times(axes.get(g), Matrices.rows(fit.left(), g * size, (g + 1) * size)),
          left,
          members[g] * size,
          0);
    }
    return fit.with(left, fit.right());
  }
}
