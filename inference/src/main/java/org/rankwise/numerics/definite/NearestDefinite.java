package org.rankwise.numerics.definite;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.SoftThreshold;

/**
 * A matrix near a symmetric S whose eigenvalues are at least a floor.
 *
 * @param distance its largest entrywise difference from S
 * @param bound a distance that no such matrix can beat
 */
public record NearestDefinite(DMatrixRMaj matrix, double distance, double bound) {
  /** The radius of the l1 ball, which is the inverse of ADMM's penalty. */
  private static final double RADIUS = 10;

  /** Returns the nearest in Frobenius norm: S with its eigenvalues raised to the floor. */
  public static NearestDefinite clipped(DMatrixRMaj s, double floor) {
    DMatrixRMaj lift = lift(s, floor);
    return new NearestDefinite(
        CommonOps_DDRM.add(s, lift, null),
        CommonOps_DDRM.elementMaxAbs(lift),
        bound(lift, s, floor));
  }

  /**
   * Approaches the nearest in max norm by ADMM on G - S = B, from {@link #clipped}. Every G is
   * feasible; the search ends once the best is within the tolerance, as a share, of the bound.
   */
  public static NearestDefinite inMaxNorm(DMatrixRMaj s, double floor, Accuracy accuracy) {
    DMatrixRMaj gap = s.createLike();
    DMatrixRMaj dual = s.createLike();
    DMatrixRMaj best = s;
    double distance = Double.POSITIVE_INFINITY;
    double bound = 0;
    for (int round = 0;
        round < accuracy.maxIterations() && distance > (1 + accuracy.tolerance()) * bound;
        round++) {
      accuracy.checkCancelled();
      DMatrixRMaj shift = CommonOps_DDRM.subtract(gap, dual, null);
      DMatrixRMaj lift = lift(CommonOps_DDRM.add(s, shift, null), floor);
      CommonOps_DDRM.addEquals(shift, lift);
      bound = Math.max(bound, bound(lift, s, floor));
      if (CommonOps_DDRM.elementMaxAbs(shift) < distance) {
        distance = CommonOps_DDRM.elementMaxAbs(shift);
        best = CommonOps_DDRM.add(s, shift, null);
      }
      CommonOps_DDRM.addEquals(dual, shift);
      double cut = SoftThreshold.leaving(Arrays.stream(dual.data).map(Math::abs).toArray(), RADIUS);
      for (int at = 0; at < dual.data.length; at++) {
        double projected = SoftThreshold.of(dual.data[at], cut);
        gap.data[at] = dual.data[at] - projected;
        dual.data[at] = projected;
      }
    }
    return new NearestDefinite(best, distance, bound);
  }

  /** Returns the positive semi-definite matrix that raises every eigenvalue to the floor. */
  private static DMatrixRMaj lift(DMatrixRMaj symmetric, double floor) {
    DMatrixRMaj shortfall = Matrices.scaled(symmetric, -1);
    Matrices.addToDiagonal(shortfall, floor);
    return Symmetric.positivePart(shortfall);
  }

  /** By weak duality, any positive semi-definite P gives the bound tr(P (floor I - S)) / |P|_1. */
  private static double bound(DMatrixRMaj p, DMatrixRMaj s, double floor) {
    double size = CommonOps_DDRM.elementSumAbs(p);
    return size == 0 ? 0 : (floor * CommonOps_DDRM.trace(p) - Matrices.dot(p, s)) / size;
  }
}
