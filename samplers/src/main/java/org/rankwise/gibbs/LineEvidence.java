package org.rankwise.gibbs;

/**
 * What the data say about one line's coefficients: a row's factors, or a column's loadings. The log
 * likelihood is quadratic in them.
 */
interface LineEvidence {
  /** Writes the lower triangle of the curvature: the sum of weight f f' over the line's cells. */
  void curvature(int line, double[] target);

  /** Writes the log likelihood's gradient at the current coefficients. */
  void gradient(int line, double[] target);

  /** Tells whether a line has the same curvature as all others of which this is true. */
  boolean isTypical(int line);
}
