package org.rankwise.mcmc.gibbs.moves;

import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/** One move of a sweep. An instance serves one chain. */
@FunctionalInterface
public interface Move {
  /** Moves the state, leaving the posterior invariant. */
  void update(GibbsState state, Rng rng);

  /**
   * Tells whether the model has what the move needs. The answer may not change as the chain runs.
   */
  default boolean applies(GibbsState state) {
    return true;
  }

  /** Names what it draws, for the message of a failure. */
  default String draws() {
    return "the coefficients and loadings";
  }

  /** Saves or restores whatever the move has learned during warm-up. */
  default void saveOrRestore(Checkpoint checkpoint) {}
}
