package org.rankwise.mode.descent;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.CellDensity;

/**
 * A {@link Tile} under any smooth likelihood. It keeps the means, and differentiates the log
 * likelihood when the slopes are needed.
 */
final class MeanTile implements Tile {
  private final TileLayout layout;
  private final double[] values;
  private final double[] curvatures;
  private final CellDensity density;

  /** Null for Gaussian cells, which need only their values and curvatures. */
  private final int @Nullable [] cellAt;

  private final double[] means;
  private final double[] earlierMeans;
  private final double[] slopes;
  private boolean slopesAreStale = true;

  MeanTile(
      TileLayout layout,
      double[] values,
      double[] curvatures,
      CellDensity density,
      int @Nullable [] cellAt) {
    this.layout = layout;
    this.values = values;
    this.curvatures = curvatures;
    this.density = density;
    this.cellAt = cellAt;
    means = new double[values.length];
    earlierMeans = new double[values.length];
    slopes = new double[values.length];
  }

  @Override
  public TileLayout layout() {
    return layout;
  }

  @Override
  public double[] curvatures() {
    return curvatures;
  }

  @Override
  public double[] slopes() {
    if (slopesAreStale && cellAt == null) {
      for (int cell = 0; cell < slopes.length; cell++) {
        slopes[cell] = curvatures[cell] * (values[cell] - means[cell]);
      }
    } else if (slopesAreStale && cellAt != null) {
      for (int cell = 0; cell < slopes.length; cell++) {
        slopes[cell] = cellAt[cell] == HOLE ? 0 : density.slope(cellAt[cell], means[cell]);
      }
    }
    slopesAreStale = false;
    return slopes;
  }

  @Override
  public void clear() {
    Arrays.fill(means, 0);
    slopesAreStale = true;
  }

  @Override
  public void addProduct(DMatrixRMaj left, DMatrixRMaj right) {
    layout.addProduct(left, right, means);
    slopesAreStale = true;
  }

  @Override
  public void addMatrix(DMatrixRMaj matrix) {
    layout.addMatrix(matrix, means);
    slopesAreStale = true;
  }

  @Override
  public void extrapolate(double momentum) {
    for (int cell = 0; cell < means.length; cell++) {
      double mean = means[cell];
      means[cell] = mean + momentum * (mean - earlierMeans[cell]);
      earlierMeans[cell] = mean;
    }
    slopesAreStale = true;
  }

  @Override
  public double loss() {
    if (cellAt == null) {
      return 0.5 * residualSquares();
    }
    double loss = 0;
    for (int cell = 0; cell < values.length; cell++) {
      loss += cellAt[cell] == HOLE ? 0 : density.loss(cellAt[cell], means[cell]);
    }
    return loss;
  }

  @Override
  public double residualSquares() {
    double[] current = slopes();
    double sum = 0;
    for (int cell = 0; cell < current.length; cell++) {
      sum += curvatures[cell] == 0 ? 0 : current[cell] * current[cell] / curvatures[cell];
    }
    return sum;
  }
}
