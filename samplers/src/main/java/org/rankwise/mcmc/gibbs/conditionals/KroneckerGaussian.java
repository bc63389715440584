package org.rankwise.mcmc.gibbs.conditionals;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Tridiagonal;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Rng;

/**
 * The conditional of a matrix A in complete data Y = X A B' + noise, when the rows of A are N(0,
 * s^2 P^-1) and those of the noise N(0, S). Its precision is X'X (x) B'S^-1 B + I (x) P / s^2. Take
 * the principal axes of X, and a basis in which P is the identity and B'S^-1 B is a tridiagonal T.
 * Then the axis whose square is d has precision d T + I / s^2 = L D L', with L bidiagonal.
 */
public final class KroneckerGaussian {
  private final DesignMatrix.Spectrum spectrum;
  private final Tridiagonal information;
  private final DMatrixRMaj basis;

  /** These two have a column per principal axis, so that the recursions of all axes run abreast. */
  private final DMatrixRMaj current;

  private final DMatrixRMaj slope;

  /** The rows of L below its diagonal and of D^-1, and L^-1 times a vector for each axis. */
  private record Elimination(double[] multipliers, double[] variances, double[] solved) {}

  /**
   * Reduces the conditional. The last two arguments have a row per principal axis.
   *
   * @param information B'S^-1 B
   * @param priorPrecision P
   * @param rotated the current A
   * @param gradient the log likelihood's gradient there
   */
  public KroneckerGaussian(
      DesignMatrix.Spectrum spectrum,
      DMatrixRMaj information,
      DMatrixRMaj priorPrecision,
      DMatrixRMaj rotated,
      DMatrixRMaj gradient) {
    this.spectrum = spectrum;
    DMatrixRMaj lower = Dense.cholesky(priorPrecision);
    this.information =
        Tridiagonal.of(
            Dense.solveLower(lower, Matrices.transpose(Dense.solveLower(lower, information))));
    basis = Dense.solveLowerTransposed(lower, this.information.vectors());
    current =
        Matrices.transpose(Dense.times(rotated, Dense.times(lower, this.information.vectors())));
    slope = Matrices.transpose(Dense.times(gradient, basis));
  }

  /** Returns the log likelihood of log s, with A integrated out, up to a constant. */
  public double logMarginal(double logScale) {
    double priorPrecision = Math.exp(-2 * logScale);
    Elimination elimination = eliminate(priorPrecision);
    // The joint density at the current A, over the conditional density there.
    GaussianIntegrals sum = new GaussianIntegrals();
    for (int at = 0; at < elimination.solved.length; at++) {
      double variance = elimination.variances[at];
      sum.addTerm(
          variance * elimination.solved[at] * elimination.solved[at],
          1 / (variance * priorPrecision));
    }
    return sum.value() - 0.5 * priorPrecision * Matrices.dot(current, current);
  }

  /** Draws A at a scale s. Directions that X does not see come from the prior. */
  public DMatrixRMaj draw(double logScale, OverRelaxation relaxation, Rng rng) {
    Elimination elimination = eliminate(Math.exp(-2 * logScale));
    int count = current.numCols;
    double[] move = elimination.solved;
    for (int at = move.length - 1; at >= 0; at--) {
      double variance = elimination.variances[at];
      move[at] =
          relaxation.pull() * variance * move[at]
              + relaxation.noise() * Math.sqrt(variance) * rng.normal();
      if (at + count < move.length) {
        move[at] -= elimination.multipliers[at + count] * move[at + count];
      }
    }
    DMatrixRMaj drawn = DMatrixRMaj.wrap(current.numRows, count, move);
    CommonOps_DDRM.addEquals(drawn, current);
    DMatrixRMaj axes = spectrum.basis();
    DMatrixRMaj whole = new DMatrixRMaj(current.numRows, axes.numRows);
    if (axes.numCols < axes.numRows) {
      whole = Matrices.scaled(rng.normals(current.numRows, axes.numRows), Math.exp(logScale));
      Dense.addTimes(-1, whole, axes, drawn);
    }
    Dense.addOuter(1, drawn, axes, whole);
    return Matrices.transpose(Dense.times(basis, whole));
  }

  /** Factors each axis's precision, and applies L^-1 to the gradient of its log posterior. */
  private Elimination eliminate(double priorPrecision) {
    double[] squares = spectrum.squares();
    double[] multipliers = new double[current.getNumElements()];
    double[] variances = new double[multipliers.length];
    double[] solved = new double[multipliers.length];
    for (int k = 0; k < current.numRows; k++) {
      for (int i = 0; i < squares.length; i++) {
        int at = k * squares.length + i;
        double pivot = squares[i] * information.diagonal()[k];
        solved[at] = slope.data[at] - priorPrecision * current.data[at];
        if (k > 0) {
          double beside = squares[i] * information.beside()[k - 1];
          multipliers[at] = beside * variances[at - squares.length];
          pivot -= multipliers[at] * beside;
          solved[at] -= multipliers[at] * solved[at - squares.length];
        }
        // T is semi-definite, so a negative pivot is rounding error.
        variances[at] = 1 / ((pivot > 0 ? pivot : 0) + priorPrecision);
      }
    }
    return new Elimination(multipliers, variances, solved);
  }
}
