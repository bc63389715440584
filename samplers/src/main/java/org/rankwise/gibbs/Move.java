package org.rankwise.gibbs;

import org.rankwise.random.Rng;

/** One move of a sweep. An instance serves one chain. */
@FunctionalInterface
interface Move {
  /** Moves the state, leaving the posterior invariant. */
  void update(GibbsState state, Rng rng);
}
