package org.rankwise.similarity;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.draws.Reports;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.numerics.definite.Symmetric;

/**
 * OffMC: the valid similarity matrix nearest to S in Frobenius norm.
 *
 * <p>With R the multipliers of the diagonal and the bounds, the answer is X = (S - R)+ at the
 * minimum of |X|^2 / 2 + tr R. A gradient step of length 1 on that dual is one sweep of Dykstra's
 * scheme. We take Barzilai and Borwein's longer steps, and fall back towards 1 when they fail.
 */
final class NearestValid {
  static final int MOST_SWEEPS = 1000;

  /** A step may rise above the last objective, but not above all of this many. */
  private static final int MEMORY = 10;

  private static final double LONGEST_STEP = 1e4;

  private final DMatrixRMaj given;
  private final boolean nonNegative;

  private record Point(DMatrixRMaj multipliers, DMatrixRMaj matrix, double objective) {}

  private NearestValid(DMatrixRMaj given, Measure measure) {
    this.given = given;
    // A unit diagonal and semi-definiteness already keep the entries within [-1, 1].
    nonNegative = measure == Measure.JACCARD;
  }

  /** The result is valid even if the sweeps run out. It is then not quite the nearest. */
  static CorrectedMatrix to(DMatrixRMaj given, Measure measure, Accuracy accuracy) {
    boolean inBounds =
        measure != Measure.JACCARD || Arrays.stream(given.data).allMatch(s -> s >= 0);
    boolean diagonalHolds =
        !measure.hasUnitDiagonal()
            || IntStream.range(0, given.numRows).allMatch(i -> given.get(i, i) == 1);
    if (inBounds && diagonalHolds && Symmetric.isSemiDefinite(given)) {
      return new CorrectedMatrix(given, true, Map.of("sweeps", 0));
    }
    return measure.hasUnitDiagonal()
        ? new NearestValid(given, measure).solve(accuracy)
        : new CorrectedMatrix(Symmetric.positivePart(given), true, Map.of("sweeps", 1));
  }

  private CorrectedMatrix solve(Accuracy accuracy) {
    Point point = at(given.createLike());
    double[] recent = new double[MEMORY];
    Arrays.fill(recent, point.objective);
    double step = 1;
    int sweeps = 1;
    while (!isSettled(point, accuracy.tolerance()) && sweeps < accuracy.maxIterations()) {
      Reports.advance(accuracy.progress(), "correcting", sweeps, sweeps + 1L);
      Point next = at(moved(point, step));
      sweeps++;
      DMatrixRMaj change = CommonOps_DDRM.subtract(next.multipliers, point.multipliers, null);
      double length = Matrices.dot(change, change);
      double ceiling = Arrays.stream(recent).max().orElseThrow();
      if (step > 1 && next.objective > ceiling + 1e-13 * Math.abs(ceiling) - 1e-4 * length / step) {
        step = Math.max(1, step / 4);
        continue;
      }
      double curvature = Matrices.dot(change, point.matrix) - Matrices.dot(change, next.matrix);
      step = curvature > 0 ? Math.max(1, Math.min(LONGEST_STEP, length / curvature)) : 1;
      recent[sweeps % MEMORY] = next.objective;
      point = next;
    }
    return new CorrectedMatrix(
        valid(point.matrix), isSettled(point, accuracy.tolerance()), Map.of("sweeps", sweeps));
  }

  private Point at(DMatrixRMaj multipliers) {
    DMatrixRMaj matrix = Symmetric.positivePart(CommonOps_DDRM.subtract(given, multipliers, null));
    return new Point(
        multipliers, matrix, Matrices.dot(matrix, matrix) / 2 + CommonOps_DDRM.trace(multipliers));
  }

  private DMatrixRMaj moved(Point point, double step) {
    DMatrixRMaj moved = point.multipliers.copy();
    if (nonNegative) {
      Arrays.setAll(moved.data, k -> Math.min(0, moved.data[k] + step * point.matrix.data[k]));
    }
    for (int i = 0; i < moved.numRows; i++) {
      moved.set(i, i, point.multipliers.get(i, i) + step * (point.matrix.get(i, i) - 1));
    }
    return moved;
  }

  /** A step of 1 is the gap between Dykstra's two iterates. */
  private boolean isSettled(Point point, double tolerance) {
    DMatrixRMaj gap = CommonOps_DDRM.subtract(moved(point, 1), point.multipliers, null);
    return Matrices.dot(gap, gap)
        <= tolerance * tolerance * Matrices.dot(point.matrix, point.matrix);
  }

  /**
   * Closes the last gap by scaling, and by mixing with all ones, which both keep X semi-definite.
   */
  private DMatrixRMaj valid(DMatrixRMaj nearly) {
    int order = nearly.numRows;
    double[] inverse = new double[order];
    Arrays.setAll(inverse, i -> nearly.get(i, i) > 0 ? 1 / Math.sqrt(nearly.get(i, i)) : 0);
    DMatrixRMaj valid = nearly.createLike();
    Arrays.setAll(valid.data, k -> nearly.data[k] * (inverse[k / order] * inverse[k % order]));
    double lift = nonNegative ? Math.max(0, -CommonOps_DDRM.elementMin(valid)) : 0;
    Arrays.setAll(
        valid.data,
        k ->
            k % (order + 1) == 0 ? 1 : Measure.COSINE.bounded((valid.data[k] + lift) / (1 + lift)));
    return valid;
  }
}
