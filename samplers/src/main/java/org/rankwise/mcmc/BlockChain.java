package org.rankwise.mcmc;

import java.util.function.Function;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.chain.Chain;

/** One chain of a user's own Gibbs sampler. */
record BlockChain<S>(S state, GibbsBlock<S> sweep, Function<S, double[]> monitor, Rng rng)
    implements Chain {
  @Override
  public void warmUp(int iteration, int total) {
    sweep.update(state, rng);
  }

  @Override
  public void advance(int iteration) {
    sweep.update(state, rng);
  }

  @Override
  public double[] monitored() {
    return monitor.apply(state).clone();
  }
}
