package org.rankwise.mcmc.gibbs.conditionals;

import org.rankwise.core.linalg.GaussianBatch;
import org.rankwise.core.problem.SufficientStatistics;

/** The likelihood's precision and score for each column, read from sufficient statistics. */
public record CachedPrecisionAndScore(SufficientStatistics statistics, double[] precisions)
    implements PrecisionAndScore {
  @Override
  public void read(int[] columns, GaussianBatch into) {
    for (int lane = 0; lane < columns.length; lane++) {
      int column = columns[lane];
      into.addSums(
          lane, precisions[column], statistics.gram(column), statistics.crossProducts(column), 0);
    }
  }
}
