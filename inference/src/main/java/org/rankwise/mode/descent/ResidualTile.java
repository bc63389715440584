package org.rankwise.mode.descent;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/**
 * A Gaussian tile whose observations share one curvature c. The slopes c (y - mean) are linear in
 * the means, so they are changed in place and a step needs no further pass over the cells.
 */
final class ResidualTile implements Tile {
  private final TileLayout layout;
  private final double[] values;
  private final double[] curvatures;
  private final double curvature;
  private final int[] holes;
  private final double[] slopes;
  private final double[] earlierSlopes;

  /** NaN until it is next asked for. */
  private double squares;

  ResidualTile(TileLayout layout, double[] values, double[] curvatures, double curvature) {
    this.layout = layout;
    this.values = values;
    this.curvatures = curvatures;
    this.curvature = curvature;
    holes = IntStream.range(0, values.length).filter(cell -> curvatures[cell] == 0).toArray();
    slopes = new double[values.length];
    clear();
    earlierSlopes = slopes.clone();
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
    return slopes;
  }

  @Override
  public void clear() {
    for (int cell = 0; cell < slopes.length; cell++) {
      slopes[cell] = curvatures[cell] * values[cell];
    }
    squares = Double.NaN;
  }

  @Override
  public void addProduct(DMatrixRMaj left, DMatrixRMaj right) {
    layout.addProduct(left, Matrices.scaled(right, -curvature), slopes);
    emptyHoles();
  }

  @Override
  public void addMatrix(DMatrixRMaj matrix) {
    layout.addMatrix(Matrices.scaled(matrix, -curvature), slopes);
    emptyHoles();
  }

  @Override
  public void extrapolate(double momentum) {
    for (int cell = 0; cell < slopes.length; cell++) {
      double slope = slopes[cell];
      slopes[cell] = slope + momentum * (slope - earlierSlopes[cell]);
      earlierSlopes[cell] = slope;
    }
    squares = Double.NaN;
  }

  @Override
  public double loss() {
    return 0.5 * residualSquares();
  }

  @Override
  public double residualSquares() {
    if (Double.isNaN(squares)) {
      squares = Matrices.dot(slopes, slopes) / curvature;
    }
    return squares;
  }

  private void emptyHoles() {
    for (int hole : holes) {
      slopes[hole] = 0;
    }
    squares = Double.NaN;
  }
}
