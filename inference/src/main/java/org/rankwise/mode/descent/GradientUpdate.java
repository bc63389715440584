package org.rankwise.mode.descent;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.prior.SmoothPrior;

/** A gradient step under a smooth prior, whose curvature is found by backtracking. */
final class GradientUpdate implements Update {
  private static final int MAX_DOUBLINGS = 200;
  private static final double ROUNDING = 1e-12;

  private final Placement placement;
  private final SmoothPrior prior;
  private double priorCurvature;

  /** The prior's penalty at a matrix, and the gradient of its log density. */
  private record Tangent(double penalty, DMatrixRMaj slope) {}

  GradientUpdate(Placement placement, SmoothPrior prior) {
    this.placement = placement;
    this.prior = prior;
  }

  @Override
  public Iterate start(Factors matrix) {
    DMatrixRMaj whole = matrix.matrix();
    return Iterate.whole(whole, tangent(whole).penalty, 0);
  }

  @Override
  public Iterate step(Factors from, Iterate last, StepRule rule) {
    DMatrixRMaj matrix = from.matrix();
    Tangent here = tangent(matrix);
    DMatrixRMaj ascent = placement.pulledBack(Tile::slopes);
    CommonOps_DDRM.addEquals(ascent, here.slope);
    double squares = Matrices.dot(ascent, ascent);
    double violation = squares / placement.curvature();
    double promised = Matrices.dot(here.slope, ascent);
    priorCurvature *= 0.8;
    for (int trial = 0; trial < MAX_DOUBLINGS; trial++) {
      double step = 1 / (1 / rule.step(placement) + priorCurvature);
      DMatrixRMaj next = matrix.copy();
      CommonOps_DDRM.addEquals(next, step, ascent);
      Tangent there = tangent(next);
      double allowed = priorCurvature * step * squares;
      // Near the mode the values differ by rounding alone, and only the slopes show the curvature.
      if (there.penalty
              <= here.penalty + step * (allowed / 2 - promised) + ROUNDING * Math.abs(here.penalty)
          && promised - Matrices.dot(there.slope, ascent) <= allowed) {
        return Iterate.whole(next, there.penalty, violation);
      }
      priorCurvature = Math.max(2 * priorCurvature, 0.01 * placement.curvature());
    }
    // An extrapolation can leave the prior's support. The infinite penalty has it taken back.
    priorCurvature = 0;
    return Iterate.whole(matrix, Double.POSITIVE_INFINITY, violation);
  }

  private Tangent tangent(DMatrixRMaj matrix) {
    double inverse = 1 / prior.scale().value();
    DMatrixRMaj slope = matrix.createLike();
    double penalty = -prior.logDensity(Matrices.scaled(matrix, inverse), slope);
    return new Tangent(penalty, Matrices.scaled(slope, inverse));
  }
}
