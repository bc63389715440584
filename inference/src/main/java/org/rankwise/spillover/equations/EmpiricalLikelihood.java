package org.rankwise.spillover.equations;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;

/**
 * Empirical likelihood: the weights 1 / (M (1 + rho'c)) of M units, with rho minimising -sum log(1
 * + rho'c). They are positive, sum to one and give the vectors c a mean of zero.
 */
final class EmpiricalLikelihood {
  private static final int MAX_STEPS = 200;
  private static final double TOLERANCE = 1e-16;

  private EmpiricalLikelihood() {}

  /**
   * Returns the weights, or nothing if zero lies outside the hull of the c.
   *
   * @param start a rho at which every 1 + rho'c is positive
   */
  static Optional<double[]> weights(double[][] c, double[] start) {
    double[] rho = start;
    double objective = objective(c, rho);
    double[] scaled = new double[rho.length];
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] weights = new double[c.length];
      double[] gradient = new double[rho.length];
      DMatrixRMaj curvature = new DMatrixRMaj(rho.length, rho.length);
      for (int j = 0; j < c.length; j++) {
        double inverse = 1 / (1 + Matrices.dot(rho, c[j]));
        weights[j] = inverse / c.length;
        for (int k = 0; k < scaled.length; k++) {
          scaled[k] = inverse * c[j][k];
          gradient[k] += scaled[k];
        }
        Vectors.addOuter(1, scaled, scaled, curvature);
      }
      double[] direction = Matrices.timesVector(Vectors.inverse(curvature), gradient);
      double gain = Matrices.dot(direction, gradient);
      if (gain < TOLERANCE * c.length) {
        return Optional.of(weights).filter(w -> Math.abs(Arrays.stream(w).sum() - 1) < 1e-5);
      }
      // The objective is self-concordant, so a step with so small a gain is safe unchecked.
      double length = 1;
      double reached = objective(c, Vectors.moved(rho, length, direction));
      while (gain > 0.01 && !(reached < objective) && length > TOLERANCE) {
        length /= 2;
        reached = objective(c, Vectors.moved(rho, length, direction));
      }
      rho = Vectors.moved(rho, length, direction);
      objective = reached;
    }
    return Optional.empty();
  }

  private static double objective(double[][] c, double[] rho) {
    double sum = 0;
    for (double[] entries : c) {
      sum -= Math.log(1 + Matrices.dot(rho, entries));
    }
    return sum;
  }
}
