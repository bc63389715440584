package org.rankwise.mcmc.gibbs.conditionals;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.problem.SufficientStatistics;

/** Evidence on each column's coefficients, read from sufficient statistics. */
public record CachedPrecisionAndScore(
    SufficientStatistics statistics, DMatrixRMaj coefficients, double[] precisions)
    implements PrecisionAndScore {
  @Override
  public void read(int line, double[] curvature, double[] gradient) {
    double[] gram = statistics.gram(line).data;
    double precision = precisions[line];
    for (int k = 0; k < curvature.length; k++) {
      curvature[k] = precision * gram[k];
    }
    statistics.score(line, coefficients, gradient);
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] *= precision;
    }
  }
}
