package org.rankwise.mcmc.gibbs.moves;

import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.GibbsState;
import org.rankwise.mcmc.gibbs.state.SideState;
import org.rankwise.mcmc.gibbs.state.SideSums;
import org.rankwise.mcmc.kernel.Slice;

/**
 * Moves a factor pair along A T, B T^-T, where the likelihood is flat and alternating draws crawl.
 * T is built from one shear per ordered pair of columns and one stretch per column, each drawn from
 * its exact conditional (Liu and Sabatti 2000).
 */
public final class GaugeBlock implements Move {
  /** One factor's sums, and the change of basis applied to that factor so far. */
  private record Factor(SideSums sums, DMatrixRMaj change) {
    Factor(SideState side, DMatrixRMaj entries) {
      this(SideSums.of(side, entries), Matrices.identity(entries.numCols));
    }

    /** Adds {@code amount} times column {@code source} to column {@code target}. */
    void add(int target, int source, double amount) {
      sums.add(target, source, amount);
      for (int from = 0; from < change.data.length; from += change.numCols) {
        change.data[from + target] += amount * change.data[from + source];
      }
    }

    /** Returns the log prior's slope as column k, of this inverse scale, gains some of column h. */
    double slope(int k, int h, double inverse) {
      return inverse * (sums.meanProduct(k, h) - inverse * sums.product(k, k, h));
    }

    /**
     * Returns the log prior of column k as a function of the inverse of its scale, less the
     * determinant.
     */
    DoubleUnaryOperator exponent(int k) {
      double squares = sums.product(k, k, k);
      double products = sums.meanProduct(k, k);
      return inverse -> inverse * (products - 0.5 * inverse * squares);
    }
  }

  @Override
  public boolean applies(GibbsState state) {
    return !state.factorTerms().isEmpty();
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    state.factorTerms().forEach(term -> move(term, rng));
  }

  static void move(FactorState term, Rng rng) {
    Factor left = new Factor(term.leftSide, term.left());
    Factor right = new Factor(term.rightSide, term.right);
    shear(term, left, right, rng);
    for (int k = 0; k < term.width(); k++) {
      double logFactor = stretch(term, k, left.exponent(k), right.exponent(k), rng);
      Matrices.scaleColumn(left.change(), k, Math.exp(logFactor));
      Matrices.scaleColumn(right.change(), k, Math.exp(-logFactor));
      term.scales.logs[k] -= term.learnsColumnScales() ? logFactor : 0;
    }
    term.multiplyLeft(left.change());
    term.right = Dense.times(term.right, right.change());
    term.redrawIntegrated(rng);
  }

  /** A_k += t A_h and B_h -= t B_k; the prior is Gaussian in t. */
  private static void shear(FactorState term, Factor left, Factor right, Rng rng) {
    double leftInverse = 1 / Math.sqrt(term.leftVariance);
    for (int h = 0; h < term.width(); h++) {
      double rightInverse = Math.exp(-term.scales.logs[h]);
      for (int k = 0; k < term.width(); k++) {
        if (k != h) {
          double precision =
              left.sums().product(k, h, h) / term.leftVariance
                  + right.sums().product(h, k, k) * rightInverse * rightInverse;
          double linear = left.slope(k, h, leftInverse) - right.slope(h, k, rightInverse);
          double amount = linear / precision + rng.normal() / Math.sqrt(precision);
          left.add(k, h, amount);
          right.add(h, k, -amount);
        }
      }
    }
  }

  /** Returns log c for A_k c and B_k / c. A learned scale shrinks with its loadings. */
  private static double stretch(
      FactorState term, int k, DoubleUnaryOperator left, DoubleUnaryOperator right, Rng rng) {
    int rows = term.term.freeRows();
    double logScale = term.scales.logs[k];
    double leftInverse = 1 / Math.sqrt(term.leftVariance);
    DoubleUnaryOperator rightPart =
        term.learnsColumnScales()
            ? u -> term.scales.logDensity(logScale - u)
            : u -> -term.term.columns().size() * u + right.applyAsDouble(Math.exp(-u - logScale));
    return Slice.step(
        u -> rows * u + left.applyAsDouble(Math.exp(u) * leftInverse) + rightPart.applyAsDouble(u),
        0,
        2 / Math.sqrt(rows),
        rng);
  }
}
