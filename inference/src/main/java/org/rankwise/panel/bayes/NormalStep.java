package org.rankwise.panel.bayes;

import java.util.Arrays;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.random.Rng;

/**
 * The Gaussian conditional of a change in a few coefficients, without allocation. Successive draws
 * share one Gram matrix, which may grow between them.
 */
final class NormalStep {
  /** The gradient of the log density at no change; after {@link #draw}, the change. */
  final double[] change;

  private final int size;
  private final double[] gram;
  private final double[] precision;

  NormalStep(int size) {
    this.size = size;
    gram = new double[size * size];
    precision = new double[size * size];
    change = new double[size];
  }

  void clear() {
    Arrays.fill(gram, 0);
  }

  /** Adds weight x z z' to the Gram matrix, where z holds entry n of each column. */
  void absorb(double[][] columns, int n, double weight) {
    for (int k = 0; k < size; k++) {
      double weighted = weight * columns[k][n];
      for (int l = 0; l <= k; l++) {
        gram[k * size + l] += weighted * columns[l][n];
      }
    }
  }

  /** Starts a draw whose likelihood has this multiple of the Gram matrix as its precision. */
  void begin(double multiple) {
    for (int at = 0; at < gram.length; at++) {
      precision[at] = multiple * gram[at];
    }
  }

  /** Gives a coefficient's score, how far it lies above its prior mean, and its prior precision. */
  void set(int k, double score, double offset, double priorPrecision) {
    precision[k * size + k] += priorPrecision;
    change[k] = score - priorPrecision * offset;
  }

  void draw(Rng rng) {
    if (!Dense.factor(precision, size)) {
      throw new ArithmeticException("The panel sampler met a precision that is not positive.");
    }
    Triangular.solve(precision, size, change);
    for (int k = 0; k < size; k++) {
      change[k] += rng.normal();
    }
    Triangular.solveTransposed(precision, size, change);
  }
}
