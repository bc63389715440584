package org.rankwise.core.draws;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;

/**
 * Posterior summaries of a {@link MeanSurface}'s cells without noise: their expected responses or,
 * if there are none, the sum of their terms.
 */
record MeanEstimates(
    List<String> rowNames,
    List<String> columnNames,
    SurfaceDraws surface,
    @Nullable Expectations expectations)
    implements Estimates {
  @Override
  public DMatrixRMaj mean() {
    return surface.mean(expectations);
  }

  @Override
  public Summary summary(int row, int column, double level) {
    double[] values = surface.at(row, column);
    for (int s = 0; expectations != null && s < values.length; s++) {
      values[s] = expectations.at(surface.draws().get(s), row, column, values[s]);
    }
    Summary spread = Summaries.of(values, level);
    return new Summary(
        surface.runningMean(row, column).orElse(spread.estimate()),
        spread.sd(),
        spread.lower(),
        spread.upper());
  }
}
