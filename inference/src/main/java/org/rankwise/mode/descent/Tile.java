package org.rankwise.mode.descent;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.CellDensity;
import org.rankwise.core.problem.Problem;
import org.rankwise.likelihood.GaussianMixtureLikelihood;

/**
 * The observations in one block of the table (a row set by a column set), each with its slope: the
 * derivative of its log likelihood at the current mean.
 */
interface Tile {
  int HOLE = -1;

  /** Takes the number of the problem's cell at each position, or {@link #HOLE}. */
  static Tile of(TileLayout layout, Problem problem, CellDensity density, int[] cellAt) {
    double[] values = new double[cellAt.length];
    double[] curvatures = new double[cellAt.length];
    for (int at = 0; at < cellAt.length; at++) {
      if (cellAt[at] != HOLE) {
        values[at] = problem.cells().values()[cellAt[at]];
        curvatures[at] = density.curvature(cellAt[at]);
      }
    }
    boolean gaussian =
        problem.likelihood() instanceof GaussianMixtureLikelihood mixture && mixture.isGaussian();
    double largest = Arrays.stream(curvatures).max().orElse(0);
    boolean even =
        largest > 0 && Arrays.stream(curvatures).allMatch(own -> own == 0 || own == largest);
    return gaussian && even
        ? new ResidualTile(layout, values, curvatures, largest)
        : new MeanTile(layout, values, curvatures, density, gaussian ? null : cellAt);
  }

  TileLayout layout();

  /** Returns each cell's curvature bound, or a first guess if the likelihood has none. */
  double[] curvatures();

  /** Returns the derivative of each cell's log density with respect to its mean. */
  double[] slopes();

  /** Sets the means to zero. */
  void clear();

  /** Adds left right' to the means. */
  void addProduct(DMatrixRMaj left, DMatrixRMaj right);

  /** Adds a matrix of the block's shape to the means. */
  void addMatrix(DMatrixRMaj matrix);

  /** Remembers the means, and carries them on by a share of their change since the last call. */
  void extrapolate(double momentum);

  /** Returns minus the log likelihood; for a location-scale family, less that of an exact fit. */
  double loss();

  /** Returns the sum of slope^2 / curvature: of squared standardised residuals, if Gaussian. */
  double residualSquares();

  /** Returns the largest curvature at any place, the repeats of a cell taken together. */
  default double largestCurvature() {
    double[] curvatures = curvatures();
    double atPlace = 0;
    double largest = 0;
    for (int cell = 0; cell < curvatures.length; cell++) {
      atPlace = curvatures[cell] + (layout().repeats(cell) ? atPlace : 0);
      largest = atPlace > largest ? atPlace : largest;
    }
    return largest;
  }
}
