package org.rankwise.panel.counterfactual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;

/**
 * The matrices U A' + B V' + sum c_j X_j: the directions in which a low-rank fit with bases U and V
 * and covariates X can move. With U and V the constant vectors these are the two-way effects. It
 * does least squares over a set of cells O by conjugate gradients.
 */
public final class Tangent {
  private static final double TOLERANCE = 1e-11;

  /** A direction with less than this share of its length on O cannot be estimated. */
  private static final double UNSEEN = 1e-10;

  private final DMatrixRMaj left;
  private final DMatrixRMaj right;
  private final BitSet cells;
  private final List<DMatrixRMaj> others = new ArrayList<>();

  /** Takes spanning columns for each side, and covariates whose unknown values count as zero. */
  public Tangent(DMatrixRMaj left, DMatrixRMaj right, List<DMatrixRMaj> covariates, BitSet cells) {
    this.left = basis(left);
    this.right = basis(right);
    this.cells = cells;
    for (DMatrixRMaj covariate : covariates) {
      DMatrixRMaj rest = covariate.copy();
      Arrays.setAll(rest.data, cell -> Double.isNaN(rest.data[cell]) ? 0 : rest.data[cell]);
      double size = NormOps_DDRM.normF(rest);
      CommonOps_DDRM.subtractEquals(rest, project(rest));
      CommonOps_DDRM.subtractEquals(rest, project(rest));
      double length = NormOps_DDRM.normF(rest);
      if (length > UNSEEN * size) {
        others.add(Matrices.scaled(rest, 1 / length));
      }
    }
  }

  /** Returns the space of unit and period effects, fitted on the untreated cells. */
  public static Tangent twoWay(Observations data) {
    return new Tangent(
        Matrices.filled(data.units(), 1, 1),
        Matrices.filled(data.periods(), 1, 1),
        List.of(),
        data.controls());
  }

  /** Returns the number of cells in O less the dimension of the space. */
  public int freedom() {
    return cells.cardinality()
        - left.numCols * right.numRows
        - right.numCols * (left.numRows - left.numCols)
        - others.size();
  }

  /** Returns, for all cells, the member that is nearest to a matrix on O. */
  public DMatrixRMaj fit(DMatrixRMaj matrix) {
    return descend(Observations.masked(matrix, cells)).solution();
  }

  /** Returns a matrix less its {@link #fit}. */
  public DMatrixRMaj residual(DMatrixRMaj matrix) {
    return CommonOps_DDRM.subtract(matrix, fit(matrix), null);
  }

  /**
   * Returns the variance of the sum of weights times the {@link #fit} of unit white noise, which is
   * PW'x with P(O.x) = PW, or NaN if O leaves that sum undetermined.
   */
  public double variance(DMatrixRMaj weights) {
    Solved solved = descend(weights);
    return solved.exact() ? Matrices.dot(weights, solved.solution()) : Double.NaN;
  }

  private record Solved(DMatrixRMaj solution, boolean exact) {}

  private Solved descend(DMatrixRMaj target) {
    DMatrixRMaj solution = target.createLike();
    DMatrixRMaj residual = project(target);
    DMatrixRMaj direction = residual.copy();
    double squares = Matrices.dot(residual, residual);
    double enough = TOLERANCE * TOLERANCE * Matrices.dot(target, target);
    int most = 500 + 2 * (left.numRows + right.numRows);
    for (int step = 0; step < most && squares > enough; step++) {
      DMatrixRMaj image = project(Observations.masked(direction, cells));
      double curvature = Matrices.dot(direction, image);
      if (!(curvature > UNSEEN * Matrices.dot(direction, direction))) {
        break;
      }
      CommonOps_DDRM.addEquals(solution, squares / curvature, direction);
      CommonOps_DDRM.addEquals(residual, -squares / curvature, image);
      double next = Matrices.dot(residual, residual);
      CommonOps_DDRM.add(residual, next / squares, direction, direction);
      squares = next;
    }
    return new Solved(solution, squares <= 1e8 * enough);
  }

  /** P A = A - (I - U U') A (I - V V'), plus the parts along the covariates. */
  private DMatrixRMaj project(DMatrixRMaj matrix) {
    DMatrixRMaj projected = Dense.times(left, Dense.inner(left, matrix));
    DMatrixRMaj rest = CommonOps_DDRM.subtract(matrix, projected, null);
    Dense.addOuter(1, Dense.times(rest, right), right, projected);
    for (DMatrixRMaj other : others) {
      CommonOps_DDRM.addEquals(projected, Matrices.dot(other, matrix), other);
    }
    return projected;
  }

  private static DMatrixRMaj basis(DMatrixRMaj columns) {
    double[] inverseLengths =
        Arrays.stream(Matrices.columnSquares(columns)).map(s -> 1 / Math.sqrt(s)).toArray();
    Svd svd = Dense.svd(Matrices.scaleColumns(columns, inverseLengths));
    return svd.truncated((int) Arrays.stream(svd.values()).filter(value -> value > 1e-8).count())
        .left();
  }
}
