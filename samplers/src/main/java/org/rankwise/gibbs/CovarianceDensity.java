package org.rankwise.gibbs;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.density.LogDensity;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Eigen;
import org.rankwise.linalg.Matrices;
import org.rankwise.linalg.Triangular;
import org.rankwise.problem.NoisePrior;

/**
 * The conditional of the latent loadings V and the noise sds, given the scatter matrix S of n
 * complete rows that are N(0, D + V V'). The coordinates are whitened by what S and the prior say
 * of the curvature, neither of which depends on the parameters being moved.
 */
final class CovarianceDensity implements LogDensity {
  private final GibbsState state;
  private final NoisePrior prior;
  private final DMatrixRMaj scatter;
  private final double[] loadingSds;
  private final DMatrixRMaj axes;
  private final DMatrixRMaj loadingSteps;
  private final double[] noiseSteps;

  /** Takes the prior sd of each column of V, for row factors of unit variance. */
  CovarianceDensity(GibbsState state, DMatrixRMaj scatter, double[] loadingSds) {
    this.state = state;
    this.scatter = scatter;
    this.loadingSds = loadingSds;
    prior = state.problem.noise();
    double rows = state.cells.rows();
    Eigen eigen = Dense.eigen(scatter);
    axes = eigen.vectors();
    // n times the eigenvalues of a row's precision. The ridge stands for a few rows of prior noise.
    double ridge =
        1e-13 * eigen.values()[0]
            + (prior.groups() == 0 ? state.variances()[0] : Math.exp(2 * state.logCentre));
    double[] information =
        Arrays.stream(eigen.values())
            .map(value -> rows * rows / (Math.max(value, 0) + ridge))
            .toArray();
    loadingSteps = new DMatrixRMaj(axes.numRows, loadingSds.length);
    Arrays.setAll(
        loadingSteps.data,
        at ->
            1
                / Math.sqrt(
                    information[at / loadingSds.length]
                        + Math.pow(loadingSds[at % loadingSds.length], -2)));
    noiseSteps = new double[prior.groups()];
    for (int j = 0; j < axes.numRows && noiseSteps.length > 0; j++) {
      for (int axis = 0; axis < axes.numCols; axis++) {
        noiseSteps[prior.group(j)] += axes.get(j, axis) * axes.get(j, axis) * information[axis];
      }
    }
    Arrays.setAll(
        noiseSteps,
        group -> 1 / Math.sqrt(noiseSteps[group] + 30 * Math.exp(-2 * state.logCentre)));
  }

  @Override
  public int dimension() {
    return loadingSteps.data.length + noiseSteps.length;
  }

  /** Returns the coordinates of these loadings and of the state's noise. */
  double[] position(DMatrixRMaj loadings) {
    double[] rotated = Dense.inner(axes, loadings).data;
    double[] position = new double[dimension()];
    Arrays.setAll(
        position,
        at ->
            at < rotated.length
                ? rotated[at] / loadingSteps.data[at]
                : Math.exp(state.logSd[at - rotated.length]) / noiseSteps[at - rotated.length]);
    return position;
  }

  DMatrixRMaj loadings(double[] position) {
    DMatrixRMaj rotated = loadingSteps.copy();
    for (int at = 0; at < rotated.data.length; at++) {
      rotated.data[at] *= position[at];
    }
    return Dense.times(axes, rotated);
  }

  double[] logSd(double[] position) {
    double[] logSd = new double[noiseSteps.length];
    Arrays.setAll(
        logSd, group -> Math.log(position[loadingSteps.data.length + group] * noiseSteps[group]));
    return logSd;
  }

  /**
   * With W = D^-1/2 V, K = I + W'W, F = W K^-1 and T = D^-1/2 S D^-1/2 F, the log likelihood is -(n
   * log det(D K) + tr(D^-1 S) - tr(T'W)) / 2, and its gradient in W is T - F W'T - n F.
   */
  @Override
  public double evaluate(double[] position, double[] gradient) {
    int rank = loadingSds.length;
    double rows = state.cells.rows();
    double[] logSd = logSd(position);
    double[] inverseSd = prior.variances(logSd);
    Arrays.setAll(inverseSd, j -> 1 / Math.sqrt(inverseSd[j]));
    DMatrixRMaj whitened = Matrices.scaleRows(loadings(position), inverseSd);
    DMatrixRMaj core = Dense.gram(whitened);
    Matrices.addToDiagonal(core, 1);
    if (!Dense.factor(core.data, rank)) {
      return Double.NEGATIVE_INFINITY;
    }
    DMatrixRMaj solved =
        Matrices.transpose(Dense.solveCholesky(core, Matrices.transpose(whitened)));
    DMatrixRMaj spread =
        Matrices.scaleRows(Dense.times(scatter, Matrices.scaleRows(solved, inverseSd)), inverseSd);
    DMatrixRMaj slope = spread.copy();
    Dense.addTimes(-1, solved, Dense.inner(whitened, spread), slope);
    CommonOps_DDRM.addEquals(slope, -rows, solved);
    double value = -0.5 * rows * Triangular.logDeterminant(core);
    double[] byLogSd = new double[logSd.length];
    for (int j = 0; j < inverseSd.length; j++) {
      double unexplained =
          scatter.get(j, j) * inverseSd[j] * inverseSd[j]
              - Matrices.dot(spread.data, j * rank, whitened.data, j * rank, rank);
      value -= 0.5 * unexplained;
      if (logSd.length > 0) {
        value -= rows * logSd[prior.group(j)];
        byLogSd[prior.group(j)] +=
            unexplained - rows - Matrices.dot(slope.data, j * rank, whitened.data, j * rank, rank);
      }
    }
    double[] rotated = Dense.inner(axes, Matrices.scaleRows(slope, inverseSd)).data;
    for (int from = 0; from < rotated.length; from += rank) {
      for (int k = 0; k < rank; k++) {
        double ratio = loadingSteps.data[from + k] / loadingSds[k];
        double standard = position[from + k] * ratio;
        value -= 0.5 * standard * standard;
        gradient[from + k] = rotated[from + k] * loadingSteps.data[from + k] - standard * ratio;
      }
    }
    for (int group = 0; group < logSd.length; group++) {
      // The coordinate is the sd, not its logarithm, hence the Jacobian's -log sd.
      value += prior.logDensity(group, logSd[group], state.logCentre) - logSd[group];
      gradient[rotated.length + group] =
          (byLogSd[group] + prior.slope(group, logSd[group], state.logCentre) - 1)
              / position[rotated.length + group];
    }
    return value;
  }
}
