package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.LogProduct;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.density.LogDensity;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * The conditional of the latent loadings V and the noise sds, given the scatter matrix S of n
 * complete rows that are N(0, D + V V'). The coordinates are whitened by what S and the prior say
 * of the curvature, neither of which depends on the parameters being moved. Matrices that are
 * shaped like V are held transposed.
 */
final class CovarianceDensity implements LogDensity {
  private final GibbsState state;
  private final NoisePrior prior;
  private final DMatrixRMaj scatter;
  private final double[] loadingSds;
  private final DMatrixRMaj axes;
  private final DMatrixRMaj loadingSteps;
  private final double[] noiseSteps;
  private final double centre;
  private final double[] inverseSd;
  private final Work work;

  /** The matrices of {@link #evaluate}, which runs hundreds of times a sweep. */
  private record Work(
      DMatrixRMaj scaledAxes,
      DMatrixRMaj scaledScatter,
      DMatrixRMaj core,
      DMatrixRMaj rotated,
      DMatrixRMaj whitened,
      DMatrixRMaj solved,
      DMatrixRMaj spread) {}

  /**
   * Takes S with its decomposition, and the prior sd of each column of V, for row factors of unit
   * variance.
   */
  CovarianceDensity(GibbsState state, DMatrixRMaj scatter, Eigen eigen, double[] loadingSds) {
    this.state = state;
    this.scatter = scatter;
    this.loadingSds = loadingSds;
    prior = state.problem.noise();
    double rows = state.cells.rows();
    axes = eigen.vectors();
    centre = Math.exp(state.logCentre);
    inverseSd = state.precisions();
    Arrays.setAll(inverseSd, j -> Math.sqrt(inverseSd[j]));
    // n times the eigenvalues of a row's precision. The ridge stands for a few rows of prior noise.
    double ridge =
        1e-13 * eigen.values()[0]
            + (prior.groups() == 0 ? state.variances()[0] : Math.exp(2 * state.logCentre));
    double[] information =
        Arrays.stream(eigen.values())
            .map(value -> rows * rows / (Math.max(value, 0) + ridge))
            .toArray();
    int rank = loadingSds.length;
    loadingSteps = new DMatrixRMaj(rank, axes.numCols);
    for (int k = 0; k < rank; k++) {
      for (int axis = 0; axis < axes.numCols; axis++) {
        loadingSteps.unsafe_set(
            k, axis, 1 / Math.sqrt(information[axis] + 1 / (loadingSds[k] * loadingSds[k])));
      }
    }
    noiseSteps = new double[prior.groups()];
    for (int j = 0; j < axes.numRows && noiseSteps.length > 0; j++) {
      for (int axis = 0; axis < axes.numCols; axis++) {
        noiseSteps[prior.group(j)] += axes.get(j, axis) * axes.get(j, axis) * information[axis];
      }
    }
    Arrays.setAll(
        noiseSteps,
        group -> 1 / Math.sqrt(noiseSteps[group] + 30 * Math.exp(-2 * state.logCentre)));
    work =
        new Work(
            axes.createLike(),
            axes.createLike(),
            new DMatrixRMaj(rank, rank),
            loadingSteps.createLike(),
            loadingSteps.createLike(),
            loadingSteps.createLike(),
            loadingSteps.createLike());
  }

  @Override
  public int dimension() {
    return loadingSteps.data.length + noiseSteps.length;
  }

  /** Returns the coordinates of these loadings and of the state's noise. */
  double[] position(DMatrixRMaj loadings) {
    double[] rotated = Dense.inner(loadings, axes).data;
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
    return Dense.outer(axes, onAxes(position));
  }

  double[] logSd(double[] position) {
    double[] logSd = new double[noiseSteps.length];
    for (int group = 0; group < logSd.length; group++) {
      logSd[group] = Math.log(position[loadingSteps.data.length + group] * noiseSteps[group]);
    }
    return logSd;
  }

  /**
   * With W = D^-1/2 V, K = I + W'W, F = W K^-1 and T = D^-1/2 S D^-1/2 F, the log likelihood is -(n
   * log det(D K) + tr(D^-1 S) - tr(T'W)) / 2, and its gradient in W is T - F W'T - n F.
   */
  @Override
  public double evaluate(double[] position, double[] gradient) {
    double rows = state.cells.rows();
    double[] sds = new double[noiseSteps.length];
    for (int group = 0; group < sds.length; group++) {
      sds[group] = position[loadingSteps.data.length + group] * noiseSteps[group];
      if (!(sds[group] > 0)) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    double logDeterminant = scaleByNoise(sds);
    DMatrixRMaj core = work.core;
    DMatrixRMaj whitened = work.whitened;
    DMatrixRMaj spread = work.spread;
    whitened.zero();
    Dense.addOuter(1, onAxes(position), work.scaledAxes, whitened);
    CommonOps_DDRM.setIdentity(core);
    Dense.addOuter(1, whitened, whitened, core);
    if (!Dense.factor(core.data, core.numRows)) {
      return Double.NEGATIVE_INFINITY;
    }
    double value = -0.5 * rows * (logDeterminant + Triangular.logDeterminant(core));
    work.solved.setTo(whitened);
    Dense.solveCholeskyInPlace(core, work.solved);
    spread.zero();
    Dense.addTimes(1, work.solved, work.scaledScatter, spread);
    double[] explained = columnProducts(spread, whitened);
    // From here on, core is -(T'W + n I) and spread is the gradient in W.
    core.zero();
    Matrices.addToDiagonal(core, -rows);
    Dense.addOuter(-1, spread, whitened, core);
    Dense.addTimes(1, core, work.solved, spread);
    double[] throughLoadings = columnProducts(spread, whitened);
    double[] bySd = new double[sds.length];
    for (int j = 0; j < explained.length; j++) {
      double unexplained = work.scaledScatter.unsafe_get(j, j) - explained[j];
      value -= 0.5 * unexplained;
      if (sds.length > 0) {
        bySd[prior.group(j)] += (unexplained - rows - throughLoadings[j]) * inverseSd[j];
      }
    }
    work.rotated.zero();
    Dense.addTimes(1, spread, work.scaledAxes, work.rotated);
    return value + addPriors(position, sds, work.rotated.data, bySd, gradient);
  }

  /** Returns the log prior, and turns the likelihood's slopes into the whole gradient. */
  private double addPriors(
      double[] position, double[] sds, double[] byLoading, double[] bySd, double[] gradient) {
    double value = 0;
    for (int k = 0; k < loadingSds.length; k++) {
      double inverseSd = 1 / loadingSds[k];
      for (int at = k * axes.numCols; at < (k + 1) * axes.numCols; at++) {
        double ratio = loadingSteps.data[at] * inverseSd;
        double standard = position[at] * ratio;
        value -= 0.5 * standard * standard;
        gradient[at] = byLoading[at] * loadingSteps.data[at] - standard * ratio;
      }
    }
    value += prior.sdLogDensity(sds, centre, bySd);
    for (int group = 0; group < sds.length; group++) {
      gradient[byLoading.length + group] = bySd[group] * noiseSteps[group];
    }
    return value;
  }

  /** Returns V on the axes of S, in a matrix that the next call overwrites. */
  private DMatrixRMaj onAxes(double[] position) {
    for (int at = 0; at < loadingSteps.data.length; at++) {
      work.rotated.data[at] = loadingSteps.data[at] * position[at];
    }
    return work.rotated;
  }

  /** Forms D^-1/2 times the axes, and D^-1/2 S D^-1/2. Returns log det D. */
  private double scaleByNoise(double[] sds) {
    int order = axes.numRows;
    LogProduct roots = new LogProduct();
    for (int j = 0; j < order && sds.length > 0; j++) {
      inverseSd[j] = 1 / sds[prior.group(j)];
      roots.times(sds[prior.group(j)]);
    }
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        work.scaledAxes.data[i * order + j] = inverseSd[i] * axes.data[i * order + j];
        work.scaledScatter.data[i * order + j] =
            inverseSd[i] * inverseSd[j] * scatter.data[i * order + j];
      }
    }
    return 2 * roots.log();
  }

  /** Returns the diagonal of a'b. */
  private static double[] columnProducts(DMatrixRMaj a, DMatrixRMaj b) {
    double[] sums = new double[a.numCols];
    for (int from = 0; from < a.data.length; from += sums.length) {
      for (int j = 0; j < sums.length; j++) {
        sums[j] += a.data[from + j] * b.data[from + j];
      }
    }
    return sums;
  }
}
