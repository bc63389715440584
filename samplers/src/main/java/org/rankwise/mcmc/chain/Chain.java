package org.rankwise.mcmc.chain;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** One Markov chain, as a {@link Run} drives it. It owns its random stream. */
public interface Chain {
  /** Makes warm-up transition number {@code iteration} of {@code total}. */
  void warmUp(int iteration, int total);

  /** Makes sampling transition number {@code iteration}. */
  void advance(int iteration);

  /** Returns the quantities whose convergence is judged, as a new array. */
  double[] monitored();

  /** Returns what a sink receives of the present draw, as {@link Target#streamed} names it. */
  default double[] streamed() {
    // Readers of Stan's files need a first column lp__, which Stan too fills with 0 if it has none.
    return DoubleStream.concat(DoubleStream.of(0), Arrays.stream(monitored())).toArray();
  }

  /** Saves or restores all that decides later draws, and all that the chain has gathered. */
  default void saveOrRestore(Checkpoint checkpoint) {
    throw new UnsupportedOperationException("This chain's state cannot be saved.");
  }
}
