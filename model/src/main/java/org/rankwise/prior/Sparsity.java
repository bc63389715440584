package org.rankwise.prior;

import org.rankwise.core.check.Checks;

/** A penalty on a length t that sets short ones to zero, and the priors made from it. */
public enum Sparsity {
  /** lambda^2 / 2 unless t is zero. On a shift it gives the truncated square loss. */
  HARD,
  /** lambda t, the only convex one. On a shift it gives Huber's loss. */
  SOFT,
  /** SCAD with a = 3.7: as soft up to lambda, and flat from a lambda. It gives Hampel's loss. */
  SCAD;

  private static final double A = 3.7;

  /** Penalises the length of each row. For the MAP engine only. */
  public Prior onRows(double lambda) {
    return new LengthPrior(this, Checks.positive("lambda", lambda), true);
  }

  /** Penalises the size of each entry. For the MAP engine only. */
  public Prior onCells(double lambda) {
    return new LengthPrior(this, Checks.positive("lambda", lambda), false);
  }

  /** Returns the penalty on a length. */
  public double penalty(double length, double lambda) {
    return switch (this) {
      case HARD -> length == 0 ? 0 : lambda * lambda / 2;
      case SOFT -> lambda * length;
      case SCAD -> {
        double t = Math.min(length, A * lambda);
        yield lambda * t - Math.pow(Math.max(t - lambda, 0), 2) / (2 * (A - 1));
      }
    };
  }

  /** Returns the penalty's slope to the right of a length. */
  public double slope(double length, double lambda) {
    return switch (this) {
      case HARD -> length == 0 ? Double.POSITIVE_INFINITY : 0;
      case SOFT -> lambda;
      case SCAD -> Math.max(0, Math.min(lambda, (A * lambda - length) / (A - 1)));
    };
  }

  /** Returns the t that minimises penalty(t) + (t - length)^2 / (2 step). */
  double shrink(double length, double lambda, double step) {
    double soft = Math.max(length - step * lambda, 0);
    if (this != SCAD) {
      return this == SOFT ? soft : length > lambda * Math.sqrt(step) ? length : 0;
    }
    if (step < A - 1) {
      double between = ((A - 1) * length - step * A * lambda) / (A - 1 - step);
      return soft <= lambda ? soft : Math.min(between, length);
    }
    // So long a step leaves the middle piece concave, and the minimum on one of the outer two.
    double low = Math.min(soft, lambda);
    double high = Math.max(length, A * lambda);
    double gain = (Math.pow(low - length, 2) - Math.pow(high - length, 2)) / (2 * step);
    return gain > penalty(high, lambda) - penalty(low, lambda) ? high : low;
  }
}
