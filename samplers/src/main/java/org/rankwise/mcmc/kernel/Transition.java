package org.rankwise.mcmc.kernel;

import java.util.List;

/**
 * What happened in one step of a gradient kernel.
 *
 * @param acceptance the mean Metropolis acceptance probability, which warm-up steers
 * @param truncated whether a trajectory was cut at the maximum tree depth
 */
public record Transition(
    double acceptance,
    double stepSize,
    int depth,
    int leapfrogs,
    boolean divergent,
    boolean truncated,
    double energy) {
  /** The names of {@link #statistics}, as Stan's readers know them. */
  public static final List<String> STATISTICS =
      List.of(
          "accept_stat__", "stepsize__", "treedepth__", "n_leapfrog__", "divergent__", "energy__");

  /** An energy error above this marks a divergence. */
  static final double DIVERGENCE = 1000;

  /** Returns the values named by {@link #STATISTICS}. */
  public double[] statistics() {
    return new double[] {acceptance, stepSize, depth, leapfrogs, divergent ? 1 : 0, energy};
  }
}
