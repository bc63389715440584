package org.rankwise.mcmc.gibbs.conditionals;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.SufficientStatistics;

/** The likelihood's precision and score for each column, read from sufficient statistics. */
public record CachedPrecisionAndScore(
    SufficientStatistics statistics, DMatrixRMaj coefficients, double[] precisions)
    implements PrecisionAndScore {
  @Override
  public void read(int column, double[] curvature, double[] gradient) {
    double[] gram = statistics.gram(column).data;
    double precision = precisions[column];
    for (int k = 0; k < curvature.length; k++) {
      curvature[k] = precision * gram[k];
    }
    statistics.score(column, coefficients, gradient);
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] *= precision;
    }
  }
}
