package org.rankwise.mcmc.chain;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankwise.data.BadInputException;
import org.rankwise.mcmc.checkpoint.Fingerprint;

/**
 * A posterior with its sampler: all that a {@link Run} needs to know of either. The caps are sizes
 * that all chains share, such as each term's number of factor columns.
 */
public interface Target<C extends Chain> {
  /**
   * Adds the data, and the options beyond {@link RunOptions}, that decide the draws. A target whose
   * chains cannot be saved leaves this out, and so refuses checkpoints and hosts before it starts.
   */
  default void identify(Fingerprint fingerprint) {
    throw new BadInputException(
        "This sampler's state cannot be saved. Sample without checkpoints.");
  }

  /** Chooses the first caps. A resumed or hosted chain is given them instead. */
  default int[] caps() {
    return new int[0];
  }

  /** Makes the chains, by {@link RunOptions#perChain} if they may be hosted. */
  List<C> start(int[] caps, RunOptions options, RunPlan plan);

  /** Raises caps that warm-up found too low, here and in the chains; tells whether any rose. */
  default boolean raise(int[] caps, List<C> chains) {
    return false;
  }

  /** Names {@link Chain#monitored}, by default x.1, x.2 and so on. */
  default List<String> quantities(C chain) {
    return IntStream.rangeClosed(1, chain.monitored().length).mapToObj(k -> "x." + k).toList();
  }

  /** Names {@link Chain#streamed}. */
  default List<String> streamed(C chain) {
    return Stream.concat(Stream.of("lp__"), quantities(chain).stream()).toList();
  }

  /** Returns the default cap on each chain's draws under the stopping rule. */
  default int maxDraws() {
    return 16_000;
  }
}
