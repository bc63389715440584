package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;

/** A function of a surface's cells, without noise. */
record MeanEstimates(
    List<String> rowNames,
    List<String> columnNames,
    SurfaceDraws surface,
    IntFunction<DoubleUnaryOperator> byColumn)
    implements Estimates {
  @Override
  public DMatrixRMaj mean() {
    return surface.mean(byColumn);
  }

  @Override
  public Summary summary(int row, int column, double level) {
    DoubleUnaryOperator function = byColumn.apply(column);
    double[] values = surface.at(row, column);
    Summary spread = Summaries.of(Arrays.stream(values).map(function).toArray(), level);
    return new Summary(
        surface.mean(row, column, values, function), spread.sd(), spread.lower(), spread.upper());
  }
}
