package org.rankwise.gibbs;

import org.rankwise.random.Rng;
import org.rankwise.tape.Tape;

/** One move of a sweep. An instance serves one chain. */
@FunctionalInterface
interface Move {
  /** Moves the state, leaving the posterior invariant. */
  void update(GibbsState state, Rng rng);

  /** Saves or restores whatever the move has learned during warm-up. */
  default void exchange(Tape tape) {}
}
