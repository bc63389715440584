package org.rankwise.mcmc.gibbs;

import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** One move of a sweep. An instance serves one chain. */
@FunctionalInterface
interface Move {
  /** Moves the state, leaving the posterior invariant. */
  void update(GibbsState state, Rng rng);

  /** Saves or restores whatever the move has learned during warm-up. */
  default void saveOrRestore(Checkpoint checkpoint) {}
}
