package org.rankwise.mcmc.chain;

/** One Markov chain, as the runner drives it. It owns its random stream. */
public interface Chain {
  /** Makes warm-up transition number {@code iteration} of {@code total}. */
  void warmUp(int iteration, int total);

  /** Makes sampling transition number {@code iteration}. */
  void advance(int iteration);

  /** Returns the quantities whose convergence is judged, as a new array. */
  double[] monitored();
}
