package org.rankwise.variational.meanfield;

import java.util.Arrays;
import org.rankwise.core.random.Rng;

/** One side of a rank-one component: a mean and a variance for each row, or for each column. */
abstract sealed class Factor permits FixedFactor, FreeFactor, DesignFactor {
  final double[] mean;
  final double[] variance;
  double priorVariance;

  Factor(int length, double priorVariance) {
    mean = new double[length];
    variance = new double[length];
    this.priorVariance = priorVariance;
  }

  /** Sets q to its optimum under the log likelihood sum(linear x - precision x^2 / 2). */
  abstract void fit(double[] precision, double[] linear);

  /** Returns the number of normal parameters. */
  abstract int count();

  /** Returns their expected sum of squares. */
  abstract double squares();

  /** Returns the log determinant of their covariance under q. */
  abstract double logDeterminant();

  /** Returns the parameters' means, as they enter the term's factor. */
  double[] parameters() {
    return mean;
  }

  /** Draws their deviation from those means. */
  double[] deviation(Rng rng) {
    return Arrays.stream(variance).map(spread -> Math.sqrt(spread) * rng.normal()).toArray();
  }

  /** Multiplies the parameters by a factor. */
  void scale(double factor) {
    Arrays.setAll(mean, n -> mean[n] * factor);
    Arrays.setAll(variance, n -> variance[n] * factor * factor);
  }

  /** Returns KL(q | prior). */
  double divergence() {
    return 0.5
        * (squares() / priorVariance + count() * (Math.log(priorVariance) - 1) - logDeterminant());
  }
}
