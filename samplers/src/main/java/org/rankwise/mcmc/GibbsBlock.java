package org.rankwise.mcmc;

import org.apache.commons.rng.UniformRandomProvider;

/** One move of a user's own Gibbs sampler over a mutable state of type S. */
@FunctionalInterface
public interface GibbsBlock<S> {
  /**
   * Changes the state in place, leaving the target invariant. Use no other source of randomness.
   */
  void update(S state, UniformRandomProvider random);

  /** Returns the block that runs this one and then the next. */
  default GibbsBlock<S> andThen(GibbsBlock<S> next) {
    return (state, random) -> {
      update(state, random);
      next.update(state, random);
    };
  }
}
