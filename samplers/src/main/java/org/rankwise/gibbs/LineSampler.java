package org.rankwise.gibbs;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.linalg.Triangular;
import org.rankwise.random.Rng;

/**
 * Draws each line's coefficients from their Gaussian conditional. Lines are independent. With
 * precision L L', the mean lies L^-T L^-1 gradient from the current value and the noise is L^-T z.
 */
final class LineSampler {
  private final LineEvidence evidence;
  private final DMatrixRMaj priorPrecision;
  private final DMatrixRMaj coefficients;
  private final Relaxation relaxation;
  private final int width;
  private final double[] priorPull;
  private final double[] curvature;
  private final double[] lower;
  private final double[] gradient;

  /** Sees each line's evidence, with the gradient taken at {@code before}. */
  @FunctionalInterface
  interface Observer {
    void observe(double[] curvature, double[] gradient, double[] before, double[] after);
  }

  /** Prepares to redraw the rows of {@code coefficients} in place, under a zero-mean prior. */
  LineSampler(
      LineEvidence evidence,
      DMatrixRMaj priorPrecision,
      DMatrixRMaj coefficients,
      Relaxation relaxation) {
    this.evidence = evidence;
    this.priorPrecision = priorPrecision;
    this.coefficients = coefficients;
    this.relaxation = relaxation;
    width = coefficients.numCols;
    priorPull = Dense.times(coefficients, priorPrecision).data;
    curvature = new double[width * width];
    lower = new double[width * width];
    gradient = new double[width];
  }

  /** Redraws every line. */
  void draw(@Nullable Observer observer, Rng rng) {
    int[] typical = new int[coefficients.numRows];
    int count = 0;
    double[] move = new double[width];
    for (int line = 0; line < coefficients.numRows; line++) {
      if (observer == null && evidence.isTypical(line)) {
        typical[count++] = line;
      } else {
        drawAlone(line, move, observer, rng);
      }
    }
    if (count > 0) {
      drawTogether(Arrays.copyOf(typical, count), rng);
    }
  }

  private void drawAlone(int line, double[] move, @Nullable Observer observer, Rng rng) {
    factor(line);
    posteriorGradient(line, move, 0);
    Triangular.solve(lower, width, move);
    relax(move, rng);
    Triangular.solveTransposed(lower, width, move);
    int from = line * width;
    for (int k = 0; k < width; k++) {
      move[k] += coefficients.data[from + k];
    }
    if (observer != null) {
      observer.observe(
          curvature, gradient, Arrays.copyOfRange(coefficients.data, from, from + width), move);
    }
    System.arraycopy(move, 0, coefficients.data, from, width);
  }

  /** Lines that share a precision take one factorisation and two matrix products. */
  private void drawTogether(int[] lines, Rng rng) {
    factor(lines[0]);
    DMatrixRMaj inverse =
        Dense.solveLower(DMatrixRMaj.wrap(width, width, lower), Matrices.identity(width));
    DMatrixRMaj gradients = new DMatrixRMaj(lines.length, width);
    for (int n = 0; n < lines.length; n++) {
      posteriorGradient(lines[n], gradients.data, n * width);
    }
    DMatrixRMaj whitened = Dense.outer(gradients, inverse);
    relax(whitened.data, rng);
    double[] moves = Dense.times(whitened, inverse).data;
    for (int n = 0; n < lines.length; n++) {
      for (int k = 0; k < width; k++) {
        coefficients.data[lines[n] * width + k] += moves[n * width + k];
      }
    }
  }

  private void posteriorGradient(int line, double[] target, int from) {
    evidence.gradient(line, gradient);
    for (int k = 0; k < width; k++) {
      target[from + k] = gradient[k] - priorPull[line * width + k];
    }
  }

  private void relax(double[] whitened, Rng rng) {
    for (int k = 0; k < whitened.length; k++) {
      whitened[k] = relaxation.pull() * whitened[k] + relaxation.noise() * rng.normal();
    }
  }

  private void factor(int line) {
    evidence.curvature(line, curvature);
    double[] prior = priorPrecision.data;
    for (int k = 0; k < lower.length; k++) {
      lower[k] = curvature[k] + prior[k];
    }
    if (!Dense.factor(lower, width)) {
      throw new ArithmeticException(
          "A conditional precision is not positive definite. Standardise the data or use a firmer prior.");
    }
  }
}
