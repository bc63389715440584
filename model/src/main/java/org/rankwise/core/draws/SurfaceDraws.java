package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A surface's value at a cell under every draw. With predictors, a band of rows is worked out at
 * once and kept, so visiting cells in row order costs matrix products and bounded memory.
 */
final class SurfaceDraws {
  /** The most values that one thread's band holds. */
  private static final int BAND_VALUES = 1_000_000;

  private final MeanSurface surface;
  private final List<Draw> draws;
  private final int bandRows;
  private final @Nullable DMatrixRMaj runningMean;
  private final Map<Thread, Band> bands = Collections.synchronizedMap(new WeakHashMap<>());

  private record Band(int from, List<DMatrixRMaj> means) {}

  SurfaceDraws(MeanSurface surface, List<Draw> draws) {
    this(surface, draws, null);
  }

  /** Takes also the point predictions averaged over more draws than were kept, if there are any. */
  SurfaceDraws(MeanSurface surface, List<Draw> draws, @Nullable DMatrixRMaj runningMean) {
    this(
        surface,
        draws,
        runningMean,
        (int) Math.max(1, BAND_VALUES / ((long) surface.columns() * draws.size())));
  }

  private SurfaceDraws(
      MeanSurface surface, List<Draw> draws, @Nullable DMatrixRMaj runningMean, int bandRows) {
    this.runningMean = runningMean;
    this.surface = surface;
    this.draws = draws;
    this.bandRows = bandRows;
  }

  /** Returns the same values with bands of one row, for visits in no particular order. */
  SurfaceDraws rowByRow() {
    return new SurfaceDraws(surface, draws, runningMean, 1);
  }

  List<Draw> draws() {
    return draws;
  }

  double[] at(int row, int column) {
    Objects.checkIndex(row, surface.rows());
    Objects.checkIndex(column, surface.columns());
    if (!surface.hasPredictors()) {
      return draws.stream().mapToDouble(draw -> surface.at(draw, row, column)).toArray();
    }
    int from = row - row % bandRows;
    Band band = bands.get(Thread.currentThread());
    if (band == null || band.from() != from) {
      int count = Math.min(bandRows, surface.rows() - from);
      band = new Band(from, draws.stream().map(draw -> surface.block(draw, from, count)).toList());
      bands.put(Thread.currentThread(), band);
    }
    return band.means().stream().mapToDouble(means -> means.get(row - from, column)).toArray();
  }

  /** Returns the mean of a function of one cell, whose {@code values} came from {@link #at}. */
  double mean(int row, int column, double[] values, DoubleUnaryOperator function) {
    return runningMean != null
        ? runningMean.get(row, column)
        : Arrays.stream(values).map(function).average().orElseThrow();
  }

  /** Returns the mean over draws of a function of each cell. */
  DMatrixRMaj mean(IntFunction<DoubleUnaryOperator> byColumn) {
    if (runningMean != null) {
      return runningMean.copy();
    }
    DMatrixRMaj mean = new DMatrixRMaj(surface.rows(), surface.columns());
    List<DoubleUnaryOperator> functions =
        IntStream.range(0, mean.numCols).mapToObj(byColumn).toList();
    for (Draw draw : draws) {
      double[] values = surface.block(draw, 0, surface.rows()).data;
      for (int from = 0; from < values.length; from += mean.numCols) {
        for (int j = 0; j < mean.numCols; j++) {
          mean.data[from + j] += functions.get(j).applyAsDouble(values[from + j]) / draws.size();
        }
      }
    }
    return mean;
  }
}
