package org.rankwise.mode.descent;

import java.util.Arrays;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Operator;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;

/**
 * The linear map from a term's matrix M to its part X M Z' of the mean, and its adjoint. X is the
 * row design, and the column design Z is the identity or a column of ones. M has no rows or columns
 * for what lies outside the term's region.
 */
final class Placement {
  private final Region region;
  private final @Nullable DMatrixRMaj design;
  private final @Nullable DMatrixRMaj ones;
  private final double curvature;

  Placement(WorkingTerm term, TileGrid grid) {
    region = grid.region(term.rows(), term.columns());
    design =
        term.design().isIdentity()
            ? null
            : Matrices.rows(term.design().matrix(), term.rows().indices());
    ones = term.source().columnDesign().isOnes() ? Matrices.filled(region.columns(), 1, 1) : null;
    double bound;
    if (TermShape.isLevel(term.source())) {
      // No two levels share a cell, so the Hessian is diagonal.
      bound = CommonOps_DDRM.elementMax(pulledBack(Tile::curvatures));
    } else {
      double squaredNorm =
          design == null ? 1 : Arrays.stream(term.design().spectrum().squares()).max().orElse(0);
      bound = region.largestCurvature() * squaredNorm;
    }
    // Any step suits a term that no observation bears on.
    curvature = bound > 0 ? bound : 1;
  }

  /** Returns the number of rows of M. */
  int rows() {
    return design == null ? region.rows() : design.numCols;
  }

  /** Returns the number of columns of M. */
  int columns() {
    return ones == null ? region.columns() : 1;
  }

  /** Returns a bound on the curvature of the loss in M. */
  double curvature() {
    return curvature;
  }

  /** Returns X' S Z. For the slopes that is the gradient of the log likelihood in M. */
  DMatrixRMaj pulledBack(Function<Tile, double[]> perCell) {
    if (ones != null) {
      return region.times(perCell, ones);
    }
    return design == null
        ? region.matrix(perCell)
        : Matrices.transpose(region.transposeTimes(perCell, design));
  }

  /** Adds a change in M to the means. */
  void add(Factors change) {
    if (ones != null) {
      region.addProduct(change.matrix(), ones);
    } else if (design == null && change.left() == null) {
      region.addMatrix(change.matrix());
    } else {
      region.addProduct(change.features(design), change.right());
    }
  }

  /**
   * Returns M + step x gradient. Under unit Gaussian noise and a step of 1 this is the partial
   * residual with its holes filled from M, as in EM. Products need M in factored form.
   */
  Operator target(Factors from, double step) {
    return new Operator() {
      @Override
      public int rows() {
        return Placement.this.rows();
      }

      @Override
      public int columns() {
        return Placement.this.columns();
      }

      @Override
      public DMatrixRMaj times(DMatrixRMaj right) {
        DMatrixRMaj sum = region.times(Tile::slopes, right);
        sum = Matrices.scaled(design == null ? sum : Dense.inner(design, sum), step);
        Dense.addTimes(1, from.features(null), Dense.inner(from.right(), right), sum);
        return sum;
      }

      @Override
      public DMatrixRMaj transposeTimes(DMatrixRMaj left) {
        DMatrixRMaj sum =
            region.transposeTimes(Tile::slopes, design == null ? left : Dense.times(design, left));
        CommonOps_DDRM.scale(step, sum);
        Dense.addTimes(1, from.right(), Dense.inner(from.features(null), left), sum);
        return sum;
      }

      @Override
      public DMatrixRMaj formed() {
        DMatrixRMaj sum = from.matrix();
        CommonOps_DDRM.addEquals(sum, step, pulledBack(Tile::slopes));
        return sum;
      }
    };
  }
}
