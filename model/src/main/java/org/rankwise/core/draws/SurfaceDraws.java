package org.rankwise.core.draws;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.WeakHashMap;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MeanSurface}'s value at a cell under every draw. With predictors, a band of rows is
 * worked out at once and kept, so visiting cells in row order costs matrix products and bounded
 * memory.
 */
final class SurfaceDraws {
  /** The most values that one thread's band holds. */
  private static final int BAND_VALUES = 1_000_000;

  private final MeanSurface surface;
  private final List<Draw> draws;
  private final int bandRows;
  private final boolean hasPredictors;
  private final @Nullable DMatrixRMaj runningMean;
  private final @Nullable Draw meanDraw;
  private final Map<Thread, Band> bands = Collections.synchronizedMap(new WeakHashMap<>());

  private record Band(int from, double[][] means) {}

  SurfaceDraws(MeanSurface surface, List<Draw> draws) {
    this(surface, draws, null, null);
  }

  /**
   * Takes also the point predictions averaged over more draws than were kept, if there are any:
   * those of each cell, or a {@link MeanDraw}.
   */
  SurfaceDraws(
      MeanSurface surface,
      List<Draw> draws,
      @Nullable DMatrixRMaj runningMean,
      @Nullable Draw meanDraw) {
    this(
        surface,
        draws,
        runningMean,
        meanDraw,
        (int) Math.max(1, BAND_VALUES / ((long) surface.columns() * draws.size())));
  }

  private SurfaceDraws(
      MeanSurface surface,
      List<Draw> draws,
      @Nullable DMatrixRMaj runningMean,
      @Nullable Draw meanDraw,
      int bandRows) {
    this.meanDraw = meanDraw;
    this.runningMean = runningMean;
    this.surface = surface;
    this.draws = draws;
    this.bandRows = bandRows;
    hasPredictors = surface.hasPredictors();
  }

  /** Returns the same values with bands of one row, for visits in no particular order. */
  SurfaceDraws rowByRow() {
    return new SurfaceDraws(surface, draws, runningMean, meanDraw, 1);
  }

  List<Draw> draws() {
    return draws;
  }

  double[] at(int row, int column) {
    Objects.checkIndex(row, surface.rows());
    Objects.checkIndex(column, surface.columns());
    if (!hasPredictors) {
      return surface.at(draws, row, column);
    }
    int from = row - row % bandRows;
    Band band = bands.get(Thread.currentThread());
    if (band == null || band.from() != from) {
      int count = Math.min(bandRows, surface.rows() - from);
      band =
          new Band(
              from,
              draws.stream()
                  .map(draw -> surface.block(draw, from, count).data)
                  .toArray(double[][]::new));
      bands.put(Thread.currentThread(), band);
    }
    double[][] means = band.means();
    int cell = (row - from) * surface.columns() + column;
    double[] values = new double[means.length];
    for (int s = 0; s < values.length; s++) {
      values[s] = means[s][cell];
    }
    return values;
  }

  /** Returns the terms in whose grouping a row has no fitted group. */
  int[] ungrouped(int row) {
    return surface.ungrouped(row);
  }

  /** Returns a cell's point prediction, if those were averaged over more draws than were kept. */
  OptionalDouble runningMean(int row, int column) {
    if (meanDraw != null) {
      return OptionalDouble.of(surface.at(meanDraw, row, column));
    }
    return runningMean == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(runningMean.get(row, column));
  }

  /**
   * Returns the mean over draws of each cell's point prediction or, without those, of its terms.
   */
  DMatrixRMaj mean(@Nullable Expectations expectations) {
    if (meanDraw != null) {
      return surface.block(meanDraw, 0, surface.rows());
    }
    if (runningMean != null) {
      return runningMean.copy();
    }
    if (draws.size() == 1 && (expectations == null || expectations.areMeans())) {
      return surface.block(draws.get(0), 0, surface.rows());
    }
    PredictionSums sums = new PredictionSums(surface, expectations, draws.get(0));
    sums.add(draws);
    return sums.mean(draws.size());
  }
}
