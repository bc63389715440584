package org.rankwise.mcmc.gibbs;

import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.kernel.Slice;

/**
 * Moves a factor pair along A T, B T^-T, where the likelihood is flat and alternating draws crawl.
 * T is built from one shear per ordered pair of columns and one stretch per column, each drawn from
 * its exact conditional (Liu and Sabatti 2000). Only the two Gram matrices are needed.
 */
final class GaugeBlock implements Move {
  /** One factor's Gram matrix, and the change of basis applied to that factor so far. */
  private record Margin(DMatrixRMaj gram, DMatrixRMaj change) {
    Margin(DMatrixRMaj factor) {
      this(Dense.gram(factor), Matrices.identity(factor.numCols));
    }

    /** Adds {@code amount} times column {@code source} to column {@code target}. */
    void add(int target, int source, double amount) {
      int rank = gram.numRows;
      for (int k = 0; k < rank; k++) {
        change.data[k * rank + target] += amount * change.data[k * rank + source];
        gram.data[k * rank + target] += amount * gram.data[k * rank + source];
      }
      for (int k = 0; k < rank; k++) {
        gram.data[target * rank + k] += amount * gram.data[source * rank + k];
      }
    }
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    for (FactorState term : state.factorTerms()) {
      Margin left = new Margin(term.left());
      Margin right = new Margin(term.standardRight());
      shear(term, left, right, rng);
      for (int k = 0; k < term.width(); k++) {
        double logFactor = stretch(term, k, left.gram().get(k, k), right.gram().get(k, k), rng);
        Matrices.scaleColumn(left.change(), k, Math.exp(logFactor));
        Matrices.scaleColumn(right.change(), k, Math.exp(-logFactor));
        term.logScale[k] -= term.learnsColumnScales() ? logFactor : 0;
      }
      DMatrixRMaj moved = Dense.times(term.left(), left.change());
      term.setLeft(moved, term.isLatent() ? moved : Dense.times(term.features(), left.change()));
      term.right = Dense.times(term.right, right.change());
    }
  }

  /** A_k += t A_h and B_h -= t B_k; the prior is Gaussian in t. */
  private static void shear(FactorState term, Margin left, Margin right, Rng rng) {
    for (int h = 0; h < term.width(); h++) {
      double rightPrecision = Math.exp(-2 * term.logScale[h]);
      for (int k = 0; k < term.width(); k++) {
        if (k != h) {
          double precision =
              left.gram().get(h, h) / term.leftVariance + right.gram().get(k, k) * rightPrecision;
          double linear =
              right.gram().get(k, h) * rightPrecision - left.gram().get(k, h) / term.leftVariance;
          double amount = linear / precision + rng.normal() / Math.sqrt(precision);
          left.add(k, h, amount);
          right.add(h, k, -amount);
        }
      }
    }
  }

  /** Returns log c for A_k c and B_k / c. A learned scale shrinks with its loadings. */
  private static double stretch(
      FactorState term, int k, double leftSquares, double rightSquares, Rng rng) {
    int rows = term.term.freeRows();
    double logScale = term.logScale[k];
    DoubleUnaryOperator rightPart =
        term.learnsColumnScales()
            ? u -> term.scaleLogDensity(logScale - u)
            : u ->
                -term.term.columns().size() * u
                    - 0.5 * rightSquares * Math.exp(-2 * (u + logScale));
    return Slice.step(
        u ->
            rows * u
                - 0.5 * leftSquares * Math.exp(2 * u) / term.leftVariance
                + rightPart.applyAsDouble(u),
        0,
        2 / Math.sqrt(rows),
        rng);
  }
}
