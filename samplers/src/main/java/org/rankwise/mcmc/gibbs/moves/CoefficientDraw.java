package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.DesignMatrix;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.GaussianIntegrals;
import org.rankwise.mcmc.gibbs.conditionals.KroneckerGaussian;
import org.rankwise.mcmc.gibbs.conditionals.OverRelaxation;
import org.rankwise.mcmc.gibbs.conditionals.RowCovariance;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.TermState;
import org.rankwise.mcmc.kernel.Slice;

/**
 * Draws all of a term's predictor-side parameters at once from completed data: the left factor of a
 * factor term, or the whole matrix by rows. Scales are drawn with those parameters integrated out.
 */
public final class CoefficientDraw {
  /** The row form decomposes a matrix with one row and column per response. */
  private static final int MAX_RESPONSES = 500;

  private CoefficientDraw() {}

  static boolean suits(TermState term) {
    return term instanceof FactorState factors
        ? !factors.isLatent()
            && term.width() > 0
            && (factors.leftSide.isStandard() || factors.rightSide.drawsFromCompleted())
        : term instanceof MatrixState matrix
            && matrix.hasRowForm
            && term.term.columns().isWhole()
            && suitsMatrix(term.width(), term.right.numRows);
  }

  public static boolean suitsMatrix(int rows, int responses) {
    return rows > 1 && responses <= MAX_RESPONSES;
  }

  /**
   * Redraws M, given the precision of a completed row of noise and the log likelihood's gradient,
   * which has a row per principal axis of the design.
   */
  static void drawMatrix(MatrixState term, DMatrixRMaj information, DMatrixRMaj gradient, Rng rng) {
    DesignMatrix.Spectrum spectrum = term.term.design().spectrum();
    DMatrixRMaj matrix = Matrices.transpose(term.right);

    KroneckerGaussian conditional =
        new KroneckerGaussian(
            spectrum,
            information,
            term.drawUnitPrecision(matrix, rng),
            Dense.inner(spectrum.basis(), matrix),
            gradient);
    boolean learned = term.prior.scale().isLearned();
    if (learned) {
      term.logScale =
          Slice.step(
              u -> term.scaleLogDensity(u) + conditional.logMarginal(u), term.logScale, 0.5, rng);
    }
    // After its scale has moved without it, M is stale and must not be reflected.
    term.right =
        Matrices.transpose(
            conditional.draw(
                term.logScale, learned ? OverRelaxation.NONE : OverRelaxation.STRONG, rng));
  }

  /** Redraws A in A B', given the completed residual. */
  static void drawLeft(FactorState term, DMatrixRMaj residual, RowCovariance covariance, Rng rng) {
    DesignMatrix.Spectrum spectrum = term.design().spectrum();
    DMatrixRMaj weighted = covariance.solve(term.right);
    drawLeft(
        term,
        Dense.inner(term.right, weighted),
        Dense.inner(spectrum.rotated(), Dense.times(residual, weighted)),
        rng);
  }

  /** The same, given B'S^-1 B and the log likelihood's gradient on the design's principal axes. */
  static void drawLeft(FactorState term, DMatrixRMaj information, DMatrixRMaj gradient, Rng rng) {
    DesignMatrix.Spectrum spectrum = term.design().spectrum();
    DMatrixRMaj rotated = Dense.inner(spectrum.basis(), term.left());
    for (int k = 0; term.learnsColumnScales() && k < term.width(); k++) {
      rescaleColumn(term, k, information, rotated, gradient, rng);
    }
    KroneckerGaussian conditional =
        new KroneckerGaussian(
            spectrum, information, Matrices.identity(term.width()), rotated, gradient);
    term.setLeft(conditional.draw(0.5 * Math.log(term.leftVariance), OverRelaxation.OVER, rng));
  }

  /**
   * Multiplies B_k and its scale by c, drawn with A_k integrated out, and then redraws A_k. The
   * three matrices are kept current.
   */
  private static void rescaleColumn(
      FactorState term,
      int k,
      DMatrixRMaj information,
      DMatrixRMaj rotated,
      DMatrixRMaj gradient,
      Rng rng) {
    double[] squares = term.design().spectrum().squares();
    double own = information.get(k, k);
    double[] linear = new double[squares.length];
    Arrays.setAll(linear, i -> gradient.get(i, k) + squares[i] * own * rotated.get(i, k));
    double start = term.scales.logs[k];
    double logFactor =
        Slice.step(
            u -> {
              double variance = term.leftVariance * Math.exp(2 * u);
              GaussianIntegrals sum = new GaussianIntegrals();
              for (int i = 0; i < squares.length; i++) {
                sum.add(variance, squares[i] * own, linear[i]);
              }
              return term.scales.logDensity(start + u) + sum.value();
            },
            0,
            2,
            rng);
    double factor = Math.exp(logFactor);
    int rank = term.width();
    for (int i = 0; i < squares.length; i++) {
      double precision = factor * factor * squares[i] * own + 1 / term.leftVariance;
      double drawn = factor * linear[i] / precision + rng.normal() / Math.sqrt(precision);
      double moved = squares[i] * (factor * drawn - rotated.get(i, k));
      for (int h = 0; h < rank; h++) {
        gradient.data[i * rank + h] -= moved * information.data[k * rank + h];
      }
      rotated.set(i, k, drawn);
    }
    term.rescaleColumn(k, logFactor);
    Matrices.scaleColumn(gradient, k, factor);
    Matrices.scaleColumn(information, k, factor);
    for (int h = 0; h < rank; h++) {
      information.data[k * rank + h] *= factor;
    }
  }
}
