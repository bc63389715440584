package org.rankwise.panel.counterfactual;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Prior;

/**
 * Least squares of y on unit and period effects, covariates and a penalised low-rank matrix L, over
 * some cells. The MAP engine fits all but the slopes, which take BFGS steps on its minimum.
 */
final class PenalisedProblem {
  private static final String LOW_RANK = "factors";
  private static final int MOST_SLOPE_STEPS = 100;

  final BitSet cells;

  /** With fixed effects, what these leave of the covariates. That changes no slope. */
  final List<DMatrixRMaj> covariates;

  /** The loss is the sum of squares over twice this. */
  final double variance;

  private final Observations data;
  private final boolean fixedEffects;
  private final DMatrixRMaj inverseGram;

  /**
   * A fit at one penalty.
   *
   * @param fitted in all cells, covariates included
   * @param residual zero outside the problem's cells
   */
  record Solution(
      double lambda,
      Estimate engine,
      DMatrixRMaj slopes,
      DMatrixRMaj fitted,
      DMatrixRMaj residual,
      boolean converged) {
    Factors lowRank() {
      List<Factors> terms = DrawFit.of(engine).fullDraws().get(0).terms();
      return terms.get(terms.size() - 1);
    }

    double squaredError(Table heldOut) {
      double[] sum = {0};
      heldOut.forEach((i, t, value) -> sum[0] += Math.pow(value - fitted.get(i, t), 2));
      return sum[0];
    }

    int rank() {
      return lowRank().right().numCols;
    }
  }

  PenalisedProblem(
      Observations data, BitSet cells, List<DMatrixRMaj> raw, EstimatorOptions options) {
    this.data = data;
    this.cells = cells;
    fixedEffects = options.fixedEffects;
    variance = options.halfLoss ? 1 : cells.cardinality() / 2.0;
    covariates =
        raw.stream().map(x -> fixedEffects ? tangent(null, List.of()).residual(x) : x).toList();
    inverseGram = inverseGram(covariates, cells);
  }

  /** Returns the inverse of the matrices' inner products over the cells, or NaN if it has none. */
  static DMatrixRMaj inverseGram(List<DMatrixRMaj> matrices, BitSet cells) {
    int count = matrices.size();
    DMatrixRMaj gram = new DMatrixRMaj(count, count);
    for (int j = 0; j < count; j++) {
      DMatrixRMaj own = Observations.masked(matrices.get(j), cells);
      for (int k = 0; k <= j; k++) {
        gram.set(j, k, Matrices.dot(own, Observations.masked(matrices.get(k), cells)));
      }
    }
    return Dense.factor(gram.data, count)
        ? Dense.solveCholesky(gram, Matrices.identity(count))
        : Matrices.filled(count, count, Double.NaN);
  }

  /** Returns the directions in which the effects, a solution's L and some covariates can move. */
  Tangent tangent(@Nullable Solution at, List<DMatrixRMaj> moving) {
    List<DMatrixRMaj> left = new ArrayList<>();
    List<DMatrixRMaj> right = new ArrayList<>();
    if (fixedEffects) {
      left.add(Matrices.filled(data.units(), 1, 1));
      right.add(Matrices.filled(data.periods(), 1, 1));
    }
    if (at != null && at.rank() > 0) {
      left.add(at.lowRank().features(null));
      right.add(at.lowRank().right());
    }
    return new Tangent(
        Matrices.beside(data.units(), left), Matrices.beside(data.periods(), right), moving, cells);
  }

  /** Returns the least lambda at which no further direction would enter L. */
  double entry(Solution solution) {
    DMatrixRMaj residual = solution.residual();
    DMatrixRMaj tall =
        residual.numRows < residual.numCols ? Matrices.transpose(residual) : residual;
    return Math.sqrt(Math.max(0, Dense.eigen(Dense.gram(tall)).values()[0])) / variance;
  }

  Solution solve(double lambda, Prior prior, @Nullable Solution start, PosteriorMode solver) {
    DMatrixRMaj slopes = start == null ? new DMatrixRMaj(covariates.size(), 1) : start.slopes();
    Solution current = given(slopes, lambda, prior, start, solver);
    DMatrixRMaj inverse = inverseGram;
    for (int step = 0; step < MOST_SLOPE_STEPS; step++) {
      DMatrixRMaj score = score(current);
      double gain = Matrices.dot(score, Dense.times(inverseGram, score));
      double size =
          NormOps_DDRM.normF(current.residual())
              + 1e-4 * NormOps_DDRM.normF(Observations.masked(explained(current.slopes()), cells));
      if (Math.sqrt(gain) <= 10 * solver.tolerance() * size) {
        return current;
      }
      DMatrixRMaj move = Dense.times(inverse, score);
      Solution next =
          given(CommonOps_DDRM.add(current.slopes(), move, null), lambda, prior, current, solver);
      if (inverse != inverseGram && next.engine().objective() > current.engine().objective()) {
        // The plain least-squares step cannot raise the objective.
        inverse = inverseGram;
      } else {
        inverse = updated(inverse, move, CommonOps_DDRM.subtract(score, score(next), null));
        current = next;
      }
    }
    return new Solution(
        lambda, current.engine(), current.slopes(), current.fitted(), current.residual(), false);
  }

  /** The BFGS update of an inverse Hessian, from a move and the change of gradient that it made. */
  private DMatrixRMaj updated(DMatrixRMaj inverse, DMatrixRMaj move, DMatrixRMaj change) {
    double curvature = Matrices.dot(move, change);
    if (!(curvature > 0)) {
      return inverseGram;
    }
    DMatrixRMaj turn = Matrices.identity(move.numRows);
    Dense.addOuter(-1 / curvature, move, change, turn);
    DMatrixRMaj next = Dense.outer(Dense.times(turn, inverse), turn);
    Dense.addOuter(1 / curvature, move, move, next);
    return next;
  }

  private DMatrixRMaj score(Solution solution) {
    double[] products =
        covariates.stream()
            .mapToDouble(x -> Matrices.dot(Observations.masked(x, cells), solution.residual()))
            .toArray();
    return DMatrixRMaj.wrap(products.length, 1, products);
  }

  private Solution given(
      DMatrixRMaj slopes,
      double lambda,
      Prior prior,
      @Nullable Solution start,
      PosteriorMode solver) {
    Table adjusted =
        data.table(CommonOps_DDRM.subtract(data.outcome(), explained(slopes), null), cells);
    Model model = Model.of(adjusted).likelihood(Likelihoods.gaussian(Noise.known(variance)));
    if (fixedEffects) {
      model = model.plus(Terms.intercept()).plus(Terms.rowEffects());
    }
    Estimate engine =
        (start == null ? solver : solver.start(start.engine()))
            .fit(model.plus(Terms.lowRank(LOW_RANK, prior)));
    DMatrixRMaj fitted = CommonOps_DDRM.add(engine.fitted().mean(), explained(slopes), null);
    DMatrixRMaj residual =
        Observations.masked(CommonOps_DDRM.subtract(data.outcome(), fitted, null), cells);
    return new Solution(lambda, engine, slopes, fitted, residual, engine.converged());
  }

  private DMatrixRMaj explained(DMatrixRMaj slopes) {
    DMatrixRMaj sum = data.outcome().createLike();
    for (int j = 0; j < covariates.size(); j++) {
      CommonOps_DDRM.addEquals(sum, slopes.data[j], covariates.get(j));
    }
    return sum;
  }
}
