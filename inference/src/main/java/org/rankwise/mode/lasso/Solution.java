package org.rankwise.mode.lasso;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;

/**
 * The coefficients C = left right' at which a solver stopped.
 *
 * @param left a row per predictor
 * @param right a row per response
 * @param stationarity the relative size of the last step
 */
public record Solution(
    DMatrixRMaj left, DMatrixRMaj right, int iterations, double stationarity, boolean converged) {
  /** Wraps the result of a closed form. */
  public static Solution exact(DMatrixRMaj left, DMatrixRMaj right) {
    return new Solution(left, right, 0, 0, true);
  }

  /** Returns C = 0. */
  public static Solution zero(int predictors, int responses) {
    return exact(new DMatrixRMaj(predictors, 0), new DMatrixRMaj(responses, 0));
  }

  /** Returns other coefficients with this record of convergence. */
  public Solution with(DMatrixRMaj newLeft, DMatrixRMaj newRight) {
    return new Solution(newLeft, newRight, iterations, stationarity, converged);
  }

  /** Returns these coefficients, with the record of an earlier stage added to their own. */
  public Solution after(Solution stage) {
    return new Solution(
        left,
        right,
        iterations + stage.iterations,
        Math.max(stationarity, stage.stationarity),
        converged && stage.converged);
  }

  /** Returns C, newly formed. */
  public DMatrixRMaj matrix() {
    return Dense.outer(left, right);
  }

  /** Returns x C. */
  public DMatrixRMaj predict(DMatrixRMaj x) {
    return Dense.outer(Dense.times(x, left), right);
  }

  /** Returns the indices of the predictors in use. */
  public int[] support() {
    return Rows.nonZero(left);
  }

  /** Returns the numerical rank of C. */
  public int rank() {
    return Rows.rank(Dense.svdOfProduct(left, right).values());
  }
}
