package org.rankwise.mcmc.kernel;

import java.util.List;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/**
 * A point in phase space. The momentum and force live in the metric's whitened coordinates, where
 * the kinetic energy is |momentum|^2 / 2. The density and gradient are carried along so that no
 * position is evaluated twice.
 */
public final class Point {
  final double[] position;
  final double[] gradient;
  final double[] force;
  final double[] momentum;
  double logDensity;

  Point(int dimension) {
    position = new double[dimension];
    gradient = new double[dimension];
    force = new double[dimension];
    momentum = new double[dimension];
  }

  /** Returns the position itself, not a copy. */
  public double[] position() {
    return position;
  }

  /** Returns the log density at the position. */
  public double logDensity() {
    return logDensity;
  }

  /** Returns the Hamiltonian. A point that cannot be evaluated has infinite energy: a rejection. */
  double energy() {
    double energy = 0.5 * Matrices.dot(momentum, momentum) - logDensity;
    return Double.isFinite(energy) ? energy : Double.POSITIVE_INFINITY;
  }

  void copyFrom(Point other) {
    System.arraycopy(other.position, 0, position, 0, position.length);
    System.arraycopy(other.gradient, 0, gradient, 0, position.length);
    System.arraycopy(other.force, 0, force, 0, position.length);
    System.arraycopy(other.momentum, 0, momentum, 0, position.length);
    logDensity = other.logDensity;
  }

  void saveOrRestore(Checkpoint checkpoint) {
    List.of(position, gradient, force).forEach(checkpoint::inPlace);
    logDensity = checkpoint.number(logDensity);
  }
}
