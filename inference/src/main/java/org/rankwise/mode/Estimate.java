package org.rankwise.mode;

import java.util.List;
import java.util.Map;
import org.rankwise.fit.Fit;

/**
 * A point estimate. Its summaries have NaN for the sd and the interval, unless a subtype says
 * otherwise.
 *
 * <p>Not for users to implement: a later release may add methods.
 */
public interface Estimate extends Fit {
  /**
   * Returns the value reached: minus the log likelihood plus the penalties. Under Gaussian noise
   * the first part is the sum of squared residuals over twice the variance.
   */
  double objective();

  /** Returns the number of sweeps over the terms. */
  int iterations();

  /**
   * Returns the certificate of optimality: the size of the last sweep's proximal gradient steps,
   * relative to that of the residuals. It is zero exactly at a stationary point, which is the
   * global minimum if the objective is convex. When {@link #converged} holds it is within the
   * tolerance, and that sweep has searched for singular values that the truncated SVD had missed.
   */
  double stationarity();

  /**
   * Returns what a recipe was given or chose, under snake_case names such as "lambda" or "rank".
   */
  Map<String, Double> tuning();

  /** Returns the comparisons behind those choices, if any were made. */
  default List<TuningPath> tuningPaths() {
    return List.of();
  }

  /** Returns a recipe's further findings by name, such as "selected". A saved fit has none. */
  default Map<String, Listing> tables() {
    return Map.of();
  }
}
