package org.rankwise.mcmc.gibbs.conditionals;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.random.Rng;

/**
 * The Gaussian conditional of the coefficients of one row or column, with its work space. With
 * precision L L', the mean lies L^-T L^-1 gradient from the current value and the noise is L^-T z.
 */
public final class GaussianConditional {
  private final DMatrixRMaj priorPrecision;
  private final OverRelaxation relaxation;
  private final double[] lower;

  public GaussianConditional(DMatrixRMaj priorPrecision, OverRelaxation relaxation) {
    this.priorPrecision = priorPrecision;
    this.relaxation = relaxation;
    lower = new double[priorPrecision.getNumElements()];
  }

  /** Replaces the log posterior's gradient by a random move, given the likelihood's curvature. */
  public void toMove(double[] curvature, double[] gradient, Rng rng) {
    factor(curvature);
    Triangular.solve(lower, gradient.length, gradient);
    relaxation.apply(gradient, rng);
    Triangular.solveTransposed(lower, gradient.length, gradient);
  }

  /** Returns L in the lower triangle of an array that the next call overwrites. */
  public double[] factor(double[] curvature) {
    double[] prior = priorPrecision.data;
    for (int k = 0; k < lower.length; k++) {
      lower[k] = curvature[k] + prior[k];
    }
    if (!Dense.factor(lower, priorPrecision.numRows)) {
      throw new ArithmeticException(
          "A conditional precision is not positive definite. Standardise the data or use a firmer prior.");
    }
    return lower;
  }
}
