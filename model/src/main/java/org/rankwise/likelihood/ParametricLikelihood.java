package org.rankwise.likelihood;

import java.util.List;
import java.util.Optional;
import org.rankwise.prior.Parameter;

/**
 * A likelihood with learned parameters of its own, beside the variance. Samplers learn them, and
 * fits report them by name. If the likelihood is location-scale, they must be free of the
 * responses' units.
 */
public interface ParametricLikelihood extends Likelihood {
  /**
   * Declares them. One that is not per column is shared by the columns that have this likelihood.
   */
  List<Parameter> parameters();

  /**
   * Returns this likelihood at these values: each parameter's numbers in turn. It may keep the
   * array. The result has the same interfaces and noise, and its log density has every term that
   * depends on the values.
   */
  Likelihood given(double[] values);

  /**
   * Returns rough values from the observations of a column, or nothing to start at the prior's
   * centre.
   */
  default Optional<double[]> guess(double[] observations) {
    return Optional.empty();
  }

  /** What {@link #given} may also implement, to spare the samplers their finite differences. */
  interface Slopes {
    /** Returns the log density, and overwrites {@code slopes} with its derivative by each value. */
    double logDensity(double observed, double mean, double variance, double[] slopes);
  }
}
