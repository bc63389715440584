package org.rankwise.mcmc.kernel;

import org.rankwise.core.random.Rng;

/** A gradient-based Markov transition. An instance serves one chain. */
@FunctionalInterface
public interface Kernel {
  /** Moves {@code current} in place. */
  Transition step(Dynamics dynamics, Point current, double stepSize, Rng rng);
}
