package org.rankwise.core.draws;

/**
 * What is known about one cell, as equally likely cases, usually one a draw. In each the cell's
 * mean is normal, and an observation adds the likelihood's noise to it.
 *
 * @param latentVariances the variance of the mean, which comes from unknown row factors
 */
record CellLaw(double[] means, double[] latentVariances, double[] noiseVariances) {
  /** Makes room for this many cases, all zero. */
  static CellLaw ofCases(int count) {
    return new CellLaw(new double[count], new double[count], new double[count]);
  }
}
