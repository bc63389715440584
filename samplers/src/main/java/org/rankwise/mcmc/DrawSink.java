package org.rankwise.mcmc;

import java.util.List;

/** Receives every draw as it is made, unthinned and in original units. */
public interface DrawSink {
  /**
   * Called once, first. The names follow Stan: {@code lp__}, any sampler statistics, each intercept
   * and regression matrix with its first index fastest ({@code B.1.1, B.2.1}), and {@code sigma.j}.
   * Your own density or blocks have {@code x.1, x.2} after the statistics.
   */
  void start(List<String> names);

  /** Receives one draw. Different chains, numbered from 0, may call at the same time. */
  void accept(int chain, double[] values);
}
