package org.rankwise.gibbs;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Eigen;
import org.rankwise.linalg.Matrices;
import org.rankwise.problem.Design;
import org.rankwise.random.Rng;

/**
 * The conditional of a matrix A in complete data Y = X A B' + noise, when the rows of A are N(0,
 * s^2 P^-1) and those of the noise N(0, S). Its precision is X'X (x) B'S^-1 B + I (x) P / s^2,
 * which is diagonal in the principal axes of X and a basis that diagonalises both other matrices.
 */
final class KroneckerGaussian {
  private final Design.Spectrum spectrum;
  private final DMatrixRMaj basis;
  private final double[] strengths;
  private final DMatrixRMaj current;
  private final DMatrixRMaj linear;

  /**
   * Diagonalises the conditional. The last two arguments have a row per principal axis.
   *
   * @param information B'S^-1 B
   * @param priorPrecision P
   * @param rotated the current A
   * @param gradient the log likelihood's gradient there
   */
  KroneckerGaussian(
      Design.Spectrum spectrum,
      DMatrixRMaj information,
      DMatrixRMaj priorPrecision,
      DMatrixRMaj rotated,
      DMatrixRMaj gradient) {
    this.spectrum = spectrum;
    DMatrixRMaj lower = Dense.cholesky(priorPrecision);
    Eigen eigen =
        Dense.eigen(
            Dense.solveLower(lower, Matrices.transpose(Dense.solveLower(lower, information))));
    strengths = Arrays.stream(eigen.values()).map(value -> Math.max(value, 0)).toArray();
    basis = Dense.solveLowerTransposed(lower, eigen.vectors());
    current = Dense.times(rotated, Dense.times(lower, eigen.vectors()));
    linear = Dense.times(gradient, basis);
    for (int i = 0; i < linear.numRows; i++) {
      for (int k = 0; k < strengths.length; k++) {
        linear.data[i * strengths.length + k] +=
            spectrum.squares()[i] * strengths[k] * current.data[i * strengths.length + k];
      }
    }
  }

  /** Returns the log likelihood of log s, with A integrated out. */
  double logMarginal(double logScale) {
    double variance = Math.exp(2 * logScale);
    MarginalSum sum = new MarginalSum();
    for (int i = 0; i < linear.numRows; i++) {
      for (int k = 0; k < strengths.length; k++) {
        sum.add(
            variance, spectrum.squares()[i] * strengths[k], linear.data[i * strengths.length + k]);
      }
    }
    return sum.value();
  }

  /** Draws A at a scale s. Directions that X does not see come from the prior. */
  DMatrixRMaj draw(double logScale, Relaxation relaxation, Rng rng) {
    double priorPrecision = Math.exp(-2 * logScale);
    DMatrixRMaj drawn = current.createLike();
    for (int i = 0; i < drawn.numRows; i++) {
      for (int k = 0; k < strengths.length; k++) {
        int at = i * strengths.length + k;
        double variance = 1 / (spectrum.squares()[i] * strengths[k] + priorPrecision);
        drawn.data[at] =
            current.data[at]
                + relaxation.pull() * (linear.data[at] * variance - current.data[at])
                + relaxation.noise() * Math.sqrt(variance) * rng.normal();
      }
    }
    DMatrixRMaj axes = spectrum.basis();
    DMatrixRMaj whole = new DMatrixRMaj(axes.numRows, strengths.length);
    if (axes.numCols < axes.numRows) {
      whole = Matrices.scaled(rng.normals(axes.numRows, strengths.length), Math.exp(logScale));
      CommonOps_DDRM.subtractEquals(drawn, Dense.inner(axes, whole));
    }
    Dense.addTimes(1, axes, drawn, whole);
    return Dense.outer(whole, basis);
  }
}
