package org.rankwise.numerics.glm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Parallel;

/**
 * Logistic regression by Newton's method with step halving. It maximises sum w (y eta - log(1 +
 * exp(eta))) - sum ridge_k beta_k^2 / 2, where eta = x'beta and y is 0, 1 or a share of w trials.
 *
 * @param coefficients beta; zero for a column that earlier columns determine
 * @param logLikelihood the first sum
 * @param converged false if the maximum is at infinity, as when the predictors separate the classes
 */
public record Logistic(double[] coefficients, double logLikelihood, boolean converged) {
  private static final int MAX_STEPS = 50;
  private static final int MAX_HALVINGS = 30;

  /** The largest change of any linear predictor at which to stop. */
  private static final double TOLERANCE = 1e-8;

  /** A column is redundant if earlier ones leave less than this share of its sum of squares. */
  private static final double REDUNDANT = 1e-11;

  /** Beyond these log odds a probability is 0 or 1 to rounding. */
  private static final double CERTAIN = 36;

  /** The observations, made on demand so that a design over all cells need not be stored. */
  public interface Cases {
    /** Returns the number of observations. */
    int count();

    /** Writes all of an observation's predictors, any constant included, and returns its y. */
    double read(int index, double[] predictors);

    /** Returns an observation's weight or number of trials. */
    default double weight(int index) {
      return 1;
    }
  }

  /** Returns 1 / (1 + exp(-eta)). */
  public static double probability(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }

  /** Returns log(1 + exp(eta)) without overflow. */
  public static double softplus(double eta) {
    return Math.max(eta, 0) + Math.log1p(Math.exp(-Math.abs(eta)));
  }

  /** Fits y on the columns of x by maximum likelihood. No intercept is added. */
  public static Logistic fit(DMatrixRMaj x, double[] y) {
    Cases cases =
        new Cases() {
          @Override
          public int count() {
            return x.numRows;
          }

          @Override
          public double read(int index, double[] predictors) {
            System.arraycopy(x.data, index * x.numCols, predictors, 0, x.numCols);
            return y[index];
          }
        };
    return fit(cases, new double[x.numCols]);
  }

  /** Fits with one ridge penalty for each predictor. A step costs the square of the non-zeros. */
  public static Logistic fit(Cases cases, double[] ridge) {
    Point at = new Point(cases, ridge, new double[ridge.length], new double[ridge.length]);
    for (int step = 0; step < MAX_STEPS; step++) {
      Parallel.stopIfInterrupted();
      double[] direction = at.newtonDirection();
      Point next = new Point(cases, ridge, at.beta, direction);
      double floor = at.objective - 1e-12 * Math.abs(at.objective);
      for (int halving = 0; halving < MAX_HALVINGS && !(next.objective >= floor); halving++) {
        Arrays.setAll(direction, k -> direction[k] / 2);
        next = new Point(cases, ridge, at.beta, direction);
      }
      at = next;
      if (at.largestChange < TOLERANCE) {
        boolean penalised = Arrays.stream(ridge).anyMatch(penalty -> penalty > 0);
        return new Logistic(at.beta, at.logLikelihood, penalised || !at.ranAway);
      }
    }
    return new Logistic(at.beta, at.logLikelihood, false);
  }

  /** The objective and its derivatives at the end of a step. */
  private static final class Point {
    final double[] beta;
    final double[] gradient;
    final double[][] information;
    double logLikelihood;
    double objective;
    double largestChange;

    /** Whether the step was short only because the cases that it bears on are fitted exactly. */
    boolean ranAway;

    Point(Cases cases, double[] ridge, double[] from, double[] step) {
      int width = ridge.length;
      beta = IntStream.range(0, width).mapToDouble(k -> from[k] + step[k]).toArray();
      gradient = new double[width];
      information = new double[width][width];
      double[] x = new double[width];
      int[] used = new int[width];
      for (int index = 0; index < cases.count(); index++) {
        double weight = cases.weight(index);
        if (weight > 0) {
          add(x, cases.read(index, x), weight, step, used);
        }
      }
      objective = logLikelihood;
      for (int k = 0; k < width; k++) {
        objective -= 0.5 * ridge[k] * beta[k] * beta[k];
        gradient[k] -= ridge[k] * beta[k];
        information[k][k] += ridge[k];
      }
    }

    private void add(double[] x, double y, double weight, double[] step, int[] used) {
      int count = 0;
      double eta = 0;
      double change = 0;
      for (int k = 0; k < x.length; k++) {
        if (x[k] != 0) {
          used[count++] = k;
          eta += x[k] * beta[k];
          change += x[k] * step[k];
        }
      }
      largestChange = Math.max(largestChange, Math.abs(change));
      ranAway |= Math.abs(eta) > CERTAIN;
      double small = Math.exp(-Math.abs(eta));
      double unlikely = small / (1 + small);
      double residual = eta > 0 ? y - 1 + unlikely : y - unlikely;
      logLikelihood += weight * (y * eta - Math.max(eta, 0) - Math.log1p(small));
      for (int a = 0; a < count; a++) {
        int k = used[a];
        gradient[k] += weight * residual * x[k];
        double scaled = weight * unlikely * (1 - unlikely) * x[k];
        for (int b = 0; b <= a; b++) {
          information[k][used[b]] += scaled * x[used[b]];
        }
      }
    }

    /** Solves by Cholesky in place, passing over redundant columns, which a library's would not. */
    double[] newtonDirection() {
      int width = beta.length;
      double[][] lower = information;
      double[] solution = gradient.clone();
      for (int k = 0; k < width; k++) {
        for (int j = 0; j < k; j++) {
          double rest = lower[k][j] - Matrices.dot(lower[k], 0, lower[j], 0, j);
          lower[k][j] = rest / lower[j][j];
        }
        double pivot = lower[k][k] - Matrices.dot(lower[k], 0, lower[k], 0, k);
        lower[k][k] = pivot > REDUNDANT * lower[k][k] ? Math.sqrt(pivot) : Double.POSITIVE_INFINITY;
        solution[k] = (solution[k] - Matrices.dot(lower[k], 0, solution, 0, k)) / lower[k][k];
      }
      for (int k = width - 1; k >= 0; k--) {
        solution[k] /= lower[k][k];
        for (int j = 0; j < k; j++) {
          solution[j] -= lower[k][j] * solution[k];
        }
      }
      return solution;
    }
  }
}
