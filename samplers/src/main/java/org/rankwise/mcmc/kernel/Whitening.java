package org.rankwise.mcmc.kernel;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/** A metric, as a matrix L such that L L' estimates the target's covariance. */
interface Whitening {
  /** Adds {@code step} L momentum to the position. */
  void drift(double step, double[] momentum, double[] position);

  /** Sets {@code force} to L' gradient. */
  void force(double[] gradient, double[] force);

  /** L is diagonal. */
  record Diagonal(double[] scale) implements Whitening {
    @Override
    public void drift(double step, double[] momentum, double[] position) {
      for (int k = 0; k < position.length; k++) {
        position[k] += step * scale[k] * momentum[k];
      }
    }

    @Override
    public void force(double[] gradient, double[] force) {
      for (int k = 0; k < force.length; k++) {
        force[k] = scale[k] * gradient[k];
      }
    }
  }

  /** L is lower triangular; its transpose is kept so that both products run along rows. */
  record Full(DMatrixRMaj lower, DMatrixRMaj upper) implements Whitening {
    @Override
    public void drift(double step, double[] momentum, double[] position) {
      for (int k = 0; k < position.length; k++) {
        position[k] += step * Matrices.dot(lower.data, k * position.length, momentum, 0, k + 1);
      }
    }

    @Override
    public void force(double[] gradient, double[] force) {
      for (int k = 0; k < force.length; k++) {
        force[k] = Matrices.dot(upper.data, k * force.length + k, gradient, k, force.length - k);
      }
    }
  }
}
