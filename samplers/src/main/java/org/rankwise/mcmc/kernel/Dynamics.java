package org.rankwise.mcmc.kernel;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.density.LogDensity;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** Hamiltonian dynamics for one density under a metric that warm-up may replace. */
public final class Dynamics {
  private final LogDensity density;
  private Whitening whitening;

  /** Starts with the identity metric. */
  public Dynamics(LogDensity density) {
    this.density = density;
    whitening = new Whitening.Diagonal(Matrices.filled(density.dimension(), 1, 1).data);
  }

  /** Evaluates the density at a copy of the position. */
  public Point pointAt(double[] position) {
    Point point = new Point(position.length);
    System.arraycopy(position, 0, point.position, 0, position.length);
    evaluate(point);
    return point;
  }

  void saveOrRestore(Checkpoint checkpoint) {
    // A diagonal metric is saved as one row.
    DMatrixRMaj factor =
        checkpoint.matrix(
            whitening instanceof Whitening.Full full
                ? full.lower()
                : DMatrixRMaj.wrap(
                    1, density.dimension(), ((Whitening.Diagonal) whitening).scale()));
    whitening =
        factor.numRows == 1
            ? new Whitening.Diagonal(factor.data)
            : new Whitening.Full(factor, Matrices.transpose(factor));
  }

  void setWhitening(Whitening changed, Point current) {
    whitening = changed;
    whitening.force(current.gradient, current.force);
  }

  /** Moves a point by one leapfrog step, backwards if the step is negative. */
  void leapfrog(Point point, double step) {
    kick(point, step / 2);
    whitening.drift(step, point.momentum, point.position);
    evaluate(point);
    kick(point, step / 2);
  }

  private void evaluate(Point point) {
    point.logDensity = density.evaluate(point.position, point.gradient);
    whitening.force(point.gradient, point.force);
  }

  private static void kick(Point point, double step) {
    double[] momentum = point.momentum;
    double[] force = point.force;
    for (int k = 0; k < momentum.length; k++) {
      momentum[k] += step * force[k];
    }
  }
}
