package org.rankwise.gibbs;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.problem.SufficientStatistics;

/** Evidence on each column's coefficients, read from sufficient statistics. */
record CachedEvidence(
    SufficientStatistics statistics, DMatrixRMaj coefficients, double[] precisions)
    implements LineEvidence {
  @Override
  public void curvature(int line, double[] target) {
    double[] gram = statistics.gram(line).data;
    double precision = precisions[line];
    for (int k = 0; k < target.length; k++) {
      target[k] = precision * gram[k];
    }
  }

  @Override
  public void gradient(int line, double[] target) {
    statistics.score(line, coefficients, target);
    for (int k = 0; k < target.length; k++) {
      target[k] *= precisions[line];
    }
  }

  @Override
  public boolean isTypical(int line) {
    return false;
  }
}
