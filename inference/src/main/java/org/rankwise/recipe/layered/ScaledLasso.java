package org.rankwise.recipe.layered;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.GroupLasso;
import org.rankwise.mode.lasso.OrthantStep;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;

/**
 * The minimiser of |z - X u|^2 / (2 n sigma) + sigma / 2 + level (sum of s_j |u_j|) over u and
 * sigma, where s_j is the root mean square of predictor j.
 *
 * @param fit has u on its left
 */
public record ScaledLasso(Solution fit, double sigma, double objective) {
  private static final double LEAST_SIGMA = 1e-8;
  private static final double ROUGH = 0.03;

  /** Alternating is slow once sigma changes by less than this share in a round. */
  private static final double SLOW = 0.1;

  /** Alternates between the lasso and sigma, for a factor z of length sqrt(n). */
  public static ScaledLasso of(
      Regression data, DMatrixRMaj factor, double level, Accuracy accuracy) {
    int n = data.rows();
    double[] spreads =
        Arrays.stream(data.gram().diagonal()).map(square -> Math.sqrt(square / n)).toArray();
    DMatrixRMaj cross = Dense.inner(data.x(), factor);
    DMatrixRMaj u = cross.createLike();
    double sigma = 1;
    int sweeps = 0;
    double change = 1;
    for (int round = 1; ; round++) {
      // The lasso's error need only be small beside the move of sigma, which sets the next penalty.
      double share = Math.max(accuracy.tolerance(), ROUGH * change);
      Accuracy inner =
          new Accuracy(
              Math.max(1e-13, share * sigma), accuracy.maxIterations(), accuracy.progress());
      Solution lasso =
          new GroupLasso(data.gram(), cross, Penalties.thresholds(n * sigma * level, spreads))
              .solve(u, inner);
      u = lasso.left();
      sweeps += lasso.iterations();
      double residual =
          SpecializedOps_DDRM.diffNormF(factor, Dense.times(data.x(), u)) / Math.sqrt(n);
      double next = Math.max(LEAST_SIGMA, residual);
      change = Math.abs(next - sigma) / sigma;
      sigma = next;
      boolean settled = Math.max(change, share) <= accuracy.tolerance() && lasso.converged();
      if (settled || !lasso.converged() || round >= accuracy.maxIterations()) {
        return new ScaledLasso(
            new Solution(u, lasso.right(), sweeps, Math.max(change, lasso.stationarity()), settled),
            sigma,
            residual + level * Penalties.value(spreads, u));
      }
      if (change > accuracy.tolerance() && change < SLOW) {
        sigma = leap(data, factor, Penalties.thresholds(n * level, spreads), u, sigma);
      }
    }
  }

  /**
   * Moves u, in place, and sigma towards their joint optimum within u's signs, and returns sigma.
   * There u = u0 - sigma v, so the squared residual is that of u0 plus (sigma |X v|)^2. Close to
   * interpolation, alternating would take thousands of rounds to get there.
   *
   * @param rates each threshold divided by sigma
   */
  private static double leap(
      Regression data, DMatrixRMaj factor, double[] rates, DMatrixRMaj u, double sigma) {
    int[] support = Rows.nonZero(u);
    if (support.length == 0 || support.length > data.rows()) {
      return sigma;
    }
    DMatrixRMaj root = new DMatrixRMaj(data.gram().block(support));
    if (!Dense.factor(root.data, support.length)) {
      return sigma;
    }
    DMatrixRMaj x = new DMatrixRMaj(data.rows(), support.length);
    Arrays.setAll(
        x.data, at -> data.x().unsafe_get(at / support.length, support[at % support.length]));
    DMatrixRMaj pull =
        new DMatrixRMaj(
            Arrays.stream(support).mapToDouble(j -> Math.copySign(rates[j], u.data[j])).toArray());
    DMatrixRMaj v = Dense.solveCholesky(root, pull);
    DMatrixRMaj free = Dense.solveCholesky(root, Dense.inner(x, factor));
    double room = data.rows() - Matrices.dot(pull, v);
    if (room <= 0) {
      return sigma;
    }
    double goal =
        Math.max(
            Math.max(LEAST_SIGMA, sigma / 2),
            SpecializedOps_DDRM.diffNormF(factor, Dense.times(x, free)) / Math.sqrt(room));
    double[] step = new double[support.length];
    Arrays.setAll(step, i -> free.data[i] - goal * v.data[i] - u.data[support[i]]);
    return sigma + OrthantStep.advance(u.data, support, step) * (goal - sigma);
  }
}
