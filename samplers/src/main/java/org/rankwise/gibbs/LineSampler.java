package org.rankwise.gibbs;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Triangular;
import org.rankwise.random.Rng;

/** Draws each line's coefficients from their Gaussian conditional. Lines are independent. */
final class LineSampler {
  private LineSampler() {}

  /** Sees each line's evidence, with the gradient taken at {@code before}. */
  @FunctionalInterface
  interface Observer {
    void observe(double[] curvature, double[] gradient, double[] before, double[] after);
  }

  /** Redraws every row of {@code coefficients} in place, under a N(0, priorPrecision^-1) prior. */
  static void draw(
      LineEvidence evidence,
      DMatrixRMaj priorPrecision,
      DMatrixRMaj coefficients,
      Relaxation relaxation,
      @Nullable Observer observer,
      Rng rng) {
    int width = coefficients.numCols;
    double[] priorPull = Dense.times(coefficients, priorPrecision).data;
    double[] curvature = new double[width * width];
    double[] own = new double[width * width];
    double[] typical = new double[width * width];
    double[] gradient = new double[width];
    double[] move = new double[width];
    boolean typicalIsFactored = false;
    for (int line = 0; line < coefficients.numRows; line++) {
      boolean isTypical = observer == null && evidence.isTypical(line);
      double[] lower = isTypical ? typical : own;
      if (!(isTypical && typicalIsFactored)) {
        evidence.curvature(line, curvature);
        factor(curvature, priorPrecision, lower);
        typicalIsFactored |= isTypical;
      }
      evidence.gradient(line, gradient);
      int from = line * width;
      for (int k = 0; k < width; k++) {
        move[k] = gradient[k] - priorPull[from + k];
      }
      // With precision L L', the mean lies L^-T L^-1 gradient away and the noise is L^-T z.
      Triangular.solve(lower, width, move);
      for (int k = 0; k < width; k++) {
        move[k] = relaxation.pull() * move[k] + relaxation.noise() * rng.normal();
      }
      Triangular.solveTransposed(lower, width, move);
      for (int k = 0; k < width; k++) {
        move[k] += coefficients.data[from + k];
      }
      if (observer != null) {
        observer.observe(
            curvature, gradient, Arrays.copyOfRange(coefficients.data, from, from + width), move);
      }
      System.arraycopy(move, 0, coefficients.data, from, width);
    }
  }

  private static void factor(double[] curvature, DMatrixRMaj priorPrecision, double[] lower) {
    double[] prior = priorPrecision.data;
    for (int k = 0; k < lower.length; k++) {
      lower[k] = curvature[k] + prior[k];
    }
    if (!Dense.factor(lower, priorPrecision.numRows)) {
      throw new ArithmeticException(
          "A conditional precision is not positive definite. Standardise the data or use a firmer prior.");
    }
  }
}
