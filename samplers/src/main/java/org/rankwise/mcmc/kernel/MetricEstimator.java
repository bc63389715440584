package org.rankwise.mcmc.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Eigen;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/**
 * Estimates a metric from a window of positions and gradients. For a Gaussian target the gradient's
 * covariance is the inverse of the position's, so their geometric mean recovers the covariance even
 * from a chain that has explored little of it .
 */
final class MetricEstimator {
  /** The weight, in draws, of the diagonal estimate within the dense one. */
  private static final double SHRINKAGE = 0.005;

  private final boolean dense;
  private final Moments positions;
  private final Moments gradients;

  /** Welford's running mean and scatter: the whole matrix, or its diagonal as one row. */
  private static final class Moments {
    final double[] mean;
    final DMatrixRMaj scatter;
    int count;

    Moments(int dimension, boolean dense) {
      mean = new double[dimension];
      scatter = new DMatrixRMaj(dense ? dimension : 1, dimension);
    }

    void add(double[] x) {
      count++;
      double[] delta = new double[x.length];
      for (int k = 0; k < x.length; k++) {
        delta[k] = x[k] - mean[k];
        mean[k] += delta[k] / count;
      }
      double weight = (count - 1.0) / count;
      for (int i = 0; i < scatter.numRows; i++) {
        for (int k = 0; k < x.length; k++) {
          scatter.data[i * x.length + k] += weight * delta[scatter.numRows == 1 ? k : i] * delta[k];
        }
      }
    }

    double diagonal(int k) {
      return scatter.get(scatter.numRows == 1 ? 0 : k, k);
    }

    /** Returns the scatter of the rescaled coordinates, shrunk towards its diagonal. */
    DMatrixRMaj shrunk(double[] factors) {
      DMatrixRMaj scaled = Matrices.scaleColumns(Matrices.scaleRows(scatter, factors), factors);
      for (int k = 0; k < factors.length; k++) {
        scaled.add(k, k, scaled.get(k, k) * SHRINKAGE / count);
      }
      return scaled;
    }
  }

  MetricEstimator(int dimension, boolean dense) {
    this.dense = dense;
    positions = new Moments(dimension, dense);
    gradients = new Moments(dimension, dense);
  }

  void saveOrRestore(Checkpoint checkpoint) {
    for (Moments moments : List.of(positions, gradients)) {
      checkpoint.inPlace(moments.mean);
      checkpoint.inPlace(moments.scatter.data);
      moments.count = checkpoint.count(moments.count);
    }
  }

  void add(Point point) {
    positions.add(point.position);
    gradients.add(point.gradient);
  }

  /**
   * Returns the estimate, or nothing if the chain did not move. Once a window has {@code explored}
   * the target, plain variances serve the slowest directions better.
   */
  Optional<Whitening> estimate(boolean explored) {
    double[] scale = new double[positions.mean.length];
    boolean curved = true;
    for (int k = 0; k < scale.length; k++) {
      double spread = positions.diagonal(k);
      if (!(spread > 0 && Double.isFinite(spread + gradients.diagonal(k)))) {
        return Optional.empty();
      }
      // A gradient that never changed says nothing about the scale.
      curved &= gradients.diagonal(k) > 0;
      scale[k] =
          gradients.diagonal(k) > 0 && !explored
              ? Math.pow(spread / gradients.diagonal(k), 0.25)
              : Math.sqrt(spread / positions.count);
    }
    return Optional.of(dense && curved ? full(scale) : new Whitening.Diagonal(scale));
  }

  /** Solves S G S = X for S, the geometric mean of X and G^-1: S = L^-T (L'X L)^(1/2) L^-1. */
  private Whitening full(double[] scale) {
    DMatrixRMaj lower = Dense.cholesky(gradients.shrunk(scale));
    DMatrixRMaj spread = positions.shrunk(Arrays.stream(scale).map(value -> 1 / value).toArray());
    Eigen eigen = Dense.eigen(Dense.inner(lower, Dense.times(spread, lower)));
    double least = 1e-15 * eigen.values()[0];
    double[] fourthRoots =
        Arrays.stream(eigen.values())
            .map(value -> Math.pow(Math.max(value, least), 0.25))
            .toArray();
    DMatrixRMaj root =
        Dense.solveLowerTransposed(lower, Matrices.scaleColumns(eigen.vectors(), fourthRoots));
    DMatrixRMaj factor = Matrices.scaleRows(Dense.cholesky(Dense.outer(root, root)), scale);
    return new Whitening.Full(factor, Matrices.transpose(factor));
  }
}
