package org.rankwise.core.draws;

import java.util.List;
import org.rankwise.likelihood.Likelihood;

/**
 * The posterior predictive distribution of one cell, as an equal mixture of cases, usually one a
 * draw. In each the cell's mean is normal, and an observation adds that case's likelihood's noise
 * to it.
 *
 * @param latentVariances the variance of the mean, which comes from unknown factors and effects
 */
record CellLaw(
    double[] means,
    double[] latentVariances,
    double[] noiseVariances,
    List<Likelihood> likelihoods) {
  /** Makes room for a case under each of these likelihoods, all zero. */
  static CellLaw under(List<Likelihood> likelihoods) {
    int count = likelihoods.size();
    return new CellLaw(new double[count], new double[count], new double[count], likelihoods);
  }
}
