package org.rankwise.similarity;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.numerics.definite.Symmetric;

/**
 * Minimises the sum of W (V V' - S)^2, plus lambda R(V), by gradient steps with backtracking.
 * Limited-memory BFGS about (V'V + d I)^-1, for the mean diagonal d, turns each gradient: a fixed
 * step would have to stay below 1 / (4 e) for the largest eigenvalue e.
 */
record FactorDescent(DMatrixRMaj given, DMatrixRMaj weights, FactorPenalty penalty, double lambda) {
  private static final int MEMORY = 8;
  private static final int MOST_HALVINGS = 50;

  record Result(DMatrixRMaj factor, boolean converged, int steps) {}

  record Point(DMatrixRMaj factor, DMatrixRMaj gram, double objective, DMatrixRMaj gradient) {}

  private record Secant(DMatrixRMaj move, DMatrixRMaj turn, double product) {}

  Point at(DMatrixRMaj factor) {
    DMatrixRMaj errors = CommonOps_DDRM.subtract(Symmetric.square(factor), given, null);
    DMatrixRMaj weighted = CommonOps_DDRM.elementMult(weights, errors, null);
    DMatrixRMaj gram = Dense.gram(factor);
    DMatrixRMaj gradient = factor.createLike();
    Dense.addTimes(4, weighted, factor, gradient);
    Dense.addTimes(lambda, factor, penalty.slope(gram), gradient);
    return new Point(
        factor, gram, Matrices.dot(weighted, errors) + lambda * penalty.value(gram), gradient);
  }

  Result from(DMatrixRMaj start, Accuracy accuracy) {
    double diagonal = CommonOps_DDRM.trace(given) / given.numRows;
    double small = accuracy.tolerance() * NormOps_DDRM.normF(given) * Math.sqrt(diagonal);
    List<Secant> secants = new ArrayList<>();
    Point point = at(start);
    int steps = 0;
    for (; NormOps_DDRM.normF(point.gradient) > small; steps++) {
      Reports.advance(accuracy.progress(), "descending", steps, steps + 1L);
      Point next =
          steps < accuracy.maxIterations()
              ? backtrack(point, uphill(point, secants, diagonal))
              : null;
      if (next == null) {
        return new Result(point.factor, false, steps);
      }
      DMatrixRMaj move = CommonOps_DDRM.subtract(next.factor, point.factor, null);
      DMatrixRMaj turn = CommonOps_DDRM.subtract(next.gradient, point.gradient, null);
      double product = Matrices.dot(move, turn);
      if (product > 0) {
        secants.add(new Secant(move, turn, product));
        secants.subList(0, Math.max(0, secants.size() - MEMORY)).clear();
      } else {
        secants.clear();
      }
      point = next;
    }
    return new Result(point.factor, true, steps);
  }

  private @Nullable Point backtrack(Point point, DMatrixRMaj uphill) {
    double slope = Matrices.dot(uphill, point.gradient);
    // Near the minimum the gradient still has digits when the objective's changes have none.
    double ceiling = point.objective + 1e-13 * Math.abs(point.objective);
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      double step = Math.scalb(1.0, -halvings);
      Point next = at(CommonOps_DDRM.add(point.factor, -step, uphill, null));
      if (next.objective <= ceiling - 1e-4 * step * slope) {
        return next;
      }
    }
    return null;
  }

  /** The two-loop recursion. */
  private static DMatrixRMaj uphill(Point point, List<Secant> secants, double diagonal) {
    DMatrixRMaj rest = point.gradient.copy();
    double[] shares = new double[secants.size()];
    for (int k = shares.length - 1; k >= 0; k--) {
      shares[k] = Matrices.dot(secants.get(k).move, rest) / secants.get(k).product;
      CommonOps_DDRM.addEquals(rest, -shares[k], secants.get(k).turn);
    }
    DMatrixRMaj curvature = point.gram.copy();
    Matrices.addToDiagonal(curvature, diagonal);
    DMatrixRMaj inverse =
        Dense.solveCholesky(Dense.cholesky(curvature), Matrices.identity(curvature.numRows));
    double scale = 1.0 / 8;
    if (!secants.isEmpty()) {
      Secant last = secants.get(shares.length - 1);
      scale = last.product / Matrices.dot(last.turn, Dense.times(last.turn, inverse));
    }
    DMatrixRMaj direction = Dense.times(rest, Matrices.scaled(inverse, scale));
    for (int k = 0; k < shares.length; k++) {
      Secant secant = secants.get(k);
      CommonOps_DDRM.addEquals(
          direction,
          shares[k] - Matrices.dot(secant.turn, direction) / secant.product,
          secant.move);
    }
    return direction;
  }
}
