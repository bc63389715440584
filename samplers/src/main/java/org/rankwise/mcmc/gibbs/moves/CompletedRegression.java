package org.rankwise.mcmc.gibbs.moves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.gibbs.conditionals.GaussianConditional;
import org.rankwise.mcmc.gibbs.conditionals.OverRelaxation;
import org.rankwise.mcmc.gibbs.state.FactorState;
import org.rankwise.mcmc.gibbs.state.MatrixState;
import org.rankwise.mcmc.gibbs.state.TermState;
import org.rankwise.prior.FactorPrior;

/**
 * The regressions of a completed table, through its sufficient statistics. With Z the terms'
 * designs side by side, each factor term's on its principal axes, the mean is Z A C'. The
 * statistics are Z'Z, and Z'R and R'R for the residual R, which they follow as A and C move.
 */
final class CompletedRegression {
  private final Design design;
  private final List<TermState> terms;

  /** A, which is block diagonal. */
  private DMatrixRMaj left;

  private DMatrixRMaj coefficients;
  private DMatrixRMaj observedAt = new DMatrixRMaj(0, 0);
  private DMatrixRMaj score = new DMatrixRMaj(0, 0);
  private DMatrixRMaj scatter = new DMatrixRMaj(0, 0);

  /** Z and Z'Z. Chains may share them. */
  record Design(DMatrixRMaj matrix, DMatrixRMaj gram) {
    static Design of(Problem problem) {
      DMatrixRMaj matrix =
          Matrices.beside(
              problem.cells().rows(),
              problem.terms().stream()
                  .filter(term -> !term.design().isIdentity())
                  .map(
                      term ->
                          term.prior() instanceof FactorPrior
                              ? term.design().spectrum().rotated()
                              : term.design().matrix())
                  .toList());
      return new Design(matrix, Dense.gram(matrix));
    }
  }

  /** Takes the terms of the design, in its order. */
  CompletedRegression(Design design, List<TermState> terms, int responses) {
    this.design = design;
    this.terms = terms;
    left = stackedLeft();
    coefficients = Dense.outer(left, right(responses));
  }

  void subtractMean(DMatrixRMaj table) {
    Dense.addTimes(-1, design.matrix, coefficients, table);
  }

  /** Takes the statistics from a residual without holes. */
  void observe(DMatrixRMaj residual) {
    observedAt = coefficients.copy();
    score = Dense.inner(design.matrix, residual);
    scatter = Dense.gram(residual);
  }

  /** Brings the residual that was last observed up to date. */
  void updateResidual(DMatrixRMaj residual) {
    CommonOps_DDRM.subtractEquals(observedAt, coefficients);
    Dense.addTimes(1, design.matrix, observedAt, residual);
  }

  DMatrixRMaj scatter() {
    return scatter;
  }

  /** Redraws each factor of each term, for rows of noise with this precision. */
  void draw(DMatrixRMaj precision, Rng rng) {
    int from = 0;
    for (TermState term : terms) {
      if (term instanceof FactorState factors && term.width() > 0) {
        DMatrixRMaj weighted = Dense.times(precision, term.right);
        DMatrixRMaj gradient =
            Dense.times(Matrices.rows(score, from, from + height(term)), weighted);
        CoefficientDraw.drawLeft(factors, Dense.inner(term.right, weighted), gradient, rng);
        GaugeBlock.move(factors, rng);
        factors.drawHyperparameters(rng);
        left = stackedLeft();
        follow(precision.numRows);
      }
      from += height(term);
    }
    if (left.numCols > 0) {
      drawRight(precision, rng);
      follow(precision.numRows);
    }
  }

  /**
   * With F = Z A and the prior sds S, C S^-1 has the precision S F'F S (x) P + I. On the axes of S
   * F'F S its columns are independent.
   */
  private void drawRight(DMatrixRMaj precision, Rng rng) {
    double[] sds = new double[left.numCols];
    int from = 0;
    for (TermState term : terms) {
      if (term instanceof MatrixState) {
        term.drawRightPrior(rng);
      }
      System.arraycopy(term.rightSds().orElseThrow(), 0, sds, from, term.width());
      from += term.width();
    }
    int responses = precision.numRows;
    DMatrixRMaj right = right(responses);
    DMatrixRMaj scaled = Matrices.scaleColumns(left, sds);
    Eigen axes = Dense.eigen(Dense.inner(scaled, Dense.times(design.gram, scaled)));
    DMatrixRMaj gradient = Dense.times(Dense.inner(scaled, score), precision);
    for (int at = 0; at < gradient.data.length; at++) {
      gradient.data[at] -= right.unsafe_get(at % responses, at / responses) / sds[at / responses];
    }
    DMatrixRMaj moves = Dense.inner(axes.vectors(), gradient);
    GaussianConditional conditional =
        new GaussianConditional(Matrices.identity(responses), OverRelaxation.OVER);
    for (int k = 0; k < sds.length; k++) {
      double[] move = Arrays.copyOfRange(moves.data, k * responses, (k + 1) * responses);
      conditional.toMove(Matrices.scaled(precision, Math.max(0, axes.values()[k])).data, move, rng);
      System.arraycopy(move, 0, moves.data, k * responses, responses);
    }
    CommonOps_DDRM.addEquals(
        right, Matrices.transpose(Dense.times(Matrices.scaleRows(axes.vectors(), sds), moves)));
    from = 0;
    for (TermState term : terms) {
      term.right = Matrices.columns(right, from, term.width());
      from += term.width();
    }
  }

  /** For a change T in A C', Z'R loses Z'Z T, and R'R loses T' times the old and the new Z'R. */
  private void follow(int responses) {
    DMatrixRMaj change = coefficients;
    coefficients = Dense.outer(left, right(responses));
    CommonOps_DDRM.subtract(coefficients, change, change);
    CommonOps_DDRM.subtractEquals(scatter, Dense.inner(score, change));
    Dense.addTimes(-1, design.gram, change, score);
    CommonOps_DDRM.subtractEquals(scatter, Dense.inner(change, score));
  }

  private DMatrixRMaj right(int responses) {
    List<DMatrixRMaj> parts = new ArrayList<>();
    for (TermState term : terms) {
      parts.add(term.right);
    }
    return Matrices.beside(responses, parts);
  }

  private DMatrixRMaj stackedLeft() {
    int width = 0;
    for (TermState term : terms) {
      width += term.width();
    }
    DMatrixRMaj stacked = new DMatrixRMaj(design.gram.numRows, width);
    int top = 0;
    int from = 0;
    for (TermState term : terms) {
      DMatrixRMaj own =
          term instanceof FactorState factors
              ? Dense.inner(factors.design().spectrum().basis(), factors.left())
              : Matrices.identity(term.width());
      if (own.getNumElements() > 0) {
        CommonOps_DDRM.insert(own, stacked, top, from);
      }
      top += own.numRows;
      from += own.numCols;
    }
    return stacked;
  }

  private static int height(TermState term) {
    return term instanceof FactorState factors
        ? factors.design().spectrum().squares().length
        : term.width();
  }
}
