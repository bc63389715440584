package org.rankwise.mcmc.gibbs.conditionals;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Triangular;
import org.rankwise.core.random.Rng;

/**
 * A Metropolis step for coefficients with a normal prior and a log-concave likelihood. The proposal
 * is a relaxed draw from the Gaussian that matches the gradient and curvature at the current point
 * (Gamerman 1997): at an angle t it keeps cos t of the distance from that Gaussian's mean. If the
 * likelihood is Gaussian, every proposal is accepted.
 */
public final class NewtonStep {
  private static final int MAX_HALVINGS = 40;

  private final DMatrixRMaj prior;
  private final StepSizes angles;
  private final boolean warmingUp;
  private final int width;
  private final double[] lower;
  private final double[] whitened;
  private final double[] move;
  private final double[] proposed;

  /** A log likelihood of the coefficients. */
  @FunctionalInterface
  public interface Target {
    /** Returns it, writes its gradient, and adds its curvature to a lower triangle. */
    double expand(double[] coefficients, double[] gradient, double[] curvature);
  }

  public NewtonStep(DMatrixRMaj priorPrecision, StepSizes angles, boolean warmingUp) {
    prior = priorPrecision;
    this.angles = angles;
    this.warmingUp = warmingUp;
    width = prior.numRows;
    lower = new double[width * width];
    whitened = new double[width];
    move = new double[width];
    proposed = new double[width];
  }

  /** Returns untuned angles. A right angle is an independent draw, and a wider one over-relaxes. */
  public static StepSizes angles() {
    return new StepSizes(1.5, 2.2, 0.6);
  }

  /** Tells whether the coefficients moved. If so, it was to where the target was last expanded. */
  public boolean run(Target target, double[] coefficients, int index, Rng rng) {
    double height = expand(target, coefficients);
    if (!Double.isFinite(height)) {
      throw new ArithmeticException("The sampler reached a point whose density is not finite.");
    }
    // So far from the mode the way back is too improbable for any proposal to be accepted.
    if (warmingUp && Matrices.dot(whitened, whitened) > 40 + 4 * width) {
      return climb(target, coefficients, height);
    }
    double angle = angles.draw(index, rng);
    double pull = 1 - Math.cos(angle);
    double noise = Math.sin(angle);
    double logRatio = -height - logRootDeterminant();
    for (int k = 0; k < width; k++) {
      double normal = rng.normal();
      move[k] = pull * whitened[k] + noise * normal;
      logRatio += 0.5 * normal * normal;
    }
    Triangular.solveTransposed(lower, width, move);
    Arrays.setAll(proposed, k -> coefficients[k] + move[k]);
    logRatio += expand(target, proposed) + logRootDeterminant();
    for (int k = 0; k < width; k++) {
      double back = pull * whitened[k];
      for (int h = k; h < width; h++) {
        back += lower[h * width + k] * move[h];
      }
      logRatio -= 0.5 * back * back / (noise * noise);
    }
    boolean accepted = angles.accepts(index, logRatio, warmingUp, rng);
    if (accepted) {
      System.arraycopy(proposed, 0, coefficients, 0, width);
    }
    return accepted;
  }

  private boolean climb(Target target, double[] coefficients, double height) {
    System.arraycopy(whitened, 0, move, 0, width);
    Triangular.solveTransposed(lower, width, move);
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      double share = Math.scalb(1.0, -halvings);
      Arrays.setAll(proposed, k -> coefficients[k] + share * move[k]);
      if (expand(target, proposed) > height) {
        System.arraycopy(proposed, 0, coefficients, 0, width);
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the log posterior or NaN. Leaves the curvature's factor L, and L^-1 times the gradient.
   */
  private double expand(Target target, double[] at) {
    System.arraycopy(prior.data, 0, lower, 0, lower.length);
    double height = target.expand(at, whitened, lower);
    for (int k = 0; k < width; k++) {
      double pull = Matrices.dot(prior.data, k * width, at, 0, width);
      whitened[k] -= pull;
      height -= 0.5 * pull * at[k];
    }
    if (!Double.isFinite(height) || !Dense.factor(lower, width)) {
      return Double.NaN;
    }
    Triangular.solve(lower, width, whitened);
    return height;
  }

  private double logRootDeterminant() {
    return 0.5 * Triangular.logDeterminant(DMatrixRMaj.wrap(width, width, lower));
  }
}
