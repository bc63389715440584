package org.rankwise.mcmc;

import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.chain.Target;

/** A user's own Gibbs sampler, whose state cannot be saved. */
record BlockTarget<S>(
    Function<UniformRandomProvider, S> first, GibbsBlock<S> sweep, Function<S, double[]> monitor)
    implements Target<BlockChain<S>> {

  @Override
  public List<BlockChain<S>> start(int[] caps, RunOptions options, RunPlan plan) {
    return options.perChain(rng -> new BlockChain<>(first.apply(rng), sweep, monitor, rng));
  }
}
