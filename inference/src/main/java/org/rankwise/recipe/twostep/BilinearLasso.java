package org.rankwise.recipe.twostep;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.Table;
import org.rankwise.fit.Progress;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Gram;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.ProximalPrior;

/**
 * The lasso on H in X H Z', as a regression term. With X = Q R and Q orthonormal, the term is Q M
 * with M = R H Z', so that correlated covariates do not slow the engine. The proximal step is a
 * lasso with the Gram matrix X'X (x) Z'Z. The constant H_00 is free.
 *
 * <p>Each step starts from the one before, so an instance serves one path of fits, on one thread.
 */
public final class BilinearLasso {
  /** How much more exact than the engine a step is. */
  private static final double MARGIN = 1e-3;

  private static final int MAX_SWEEPS = 2000;

  /** Recovering H from M leaves entries below this relative size where there were zeros. */
  private static final double ROUNDING = 1e-10;

  private final DMatrixRMaj z;
  private final Table basis;
  private final Kronecker gram;

  /** R'. */
  private final DMatrixRMaj lower;

  /** (Z'Z)^-1 Z'. */
  private final DMatrixRMaj inverse;

  private DMatrixRMaj last;

  /** Takes designs of full column rank. */
  public BilinearLasso(DMatrixRMaj x, DMatrixRMaj z) {
    this.z = z;
    gram = new Kronecker(Dense.gram(x), Dense.gram(z));
    lower = Dense.cholesky(gram.left);
    basis = Table.of(Matrices.transpose(Dense.solveLower(lower, Matrices.transpose(x))));
    inverse = Dense.solveCholesky(Dense.cholesky(gram.right), Matrices.transpose(z));
    last = new DMatrixRMaj(x.numCols * z.numCols, 1);
  }

  /** Returns the term for an engine with this tolerance. An infinite lambda leaves the constant. */
  public Term term(String name, double lambda, double tolerance) {
    Accuracy accuracy =
        new Accuracy(Math.max(1e-14, MARGIN * tolerance), MAX_SWEEPS, Progress.none());
    ProximalPrior prior =
        new ProximalPrior() {
          @Override
          public double penalty(DMatrixRMaj matrix) {
            return Double.isInfinite(lambda)
                ? 0
                : lambda * Arrays.stream(coefficients(matrix).data).skip(1).map(Math::abs).sum();
          }

          @Override
          public DMatrixRMaj prox(DMatrixRMaj target, double step) {
            return nearest(target, step * lambda, accuracy);
          }
        };
    return Terms.regression(name, basis, prior);
  }

  /** Returns the H behind the term's matrix. */
  public DMatrixRMaj coefficients(DMatrixRMaj matrix) {
    DMatrixRMaj h = Dense.solveLowerTransposed(lower, Dense.outer(matrix, inverse));
    double floor = ROUNDING * CommonOps_DDRM.elementMaxAbs(h);
    Arrays.setAll(h.data, k -> Math.abs(h.data[k]) > floor ? h.data[k] : 0);
    return h;
  }

  private DMatrixRMaj nearest(DMatrixRMaj target, double threshold, Accuracy accuracy) {
    DMatrixRMaj cross = new DMatrixRMaj(Dense.times(lower, Dense.times(target, z)).data);
    double[] thresholds = Matrices.filled(cross.numRows, 1, threshold).data;
    thresholds[0] = 0;
    last = new GroupLasso(gram, cross, thresholds).solve(last, accuracy).left();
    return Dense.outer(
        Dense.inner(lower, DMatrixRMaj.wrap(lower.numRows, z.numCols, last.data)), z);
  }

  /** The Gram matrix of the products of two sets of covariates, which is never formed whole. */
  private record Kronecker(DMatrixRMaj left, DMatrixRMaj right, double[] diagonal) implements Gram {
    Kronecker(DMatrixRMaj left, DMatrixRMaj right) {
      this(left, right, new double[left.numRows * right.numRows]);
      Arrays.setAll(diagonal, k -> entry(k, k));
    }

    private double entry(int first, int second) {
      int width = right.numRows;
      return left.unsafe_get(first / width, second / width)
          * right.unsafe_get(first % width, second % width);
    }

    @Override
    public double[][] block(int[] indices) {
      double[][] block = new double[indices.length][indices.length];
      for (int i = 0; i < indices.length; i++) {
        for (int j = 0; j <= i; j++) {
          block[i][j] = entry(indices[i], indices[j]);
          block[j][i] = block[i][j];
        }
      }
      return block;
    }

    @Override
    public DMatrixRMaj times(int[] indices, DMatrixRMaj rows) {
      DMatrixRMaj h =
          DMatrixRMaj.wrap(
              left.numRows, right.numRows, Rows.scatter(rows, indices, diagonal.length).data);
      return new DMatrixRMaj(Dense.times(left, Dense.times(h, right)).data);
    }
  }
}
