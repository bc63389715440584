package org.rankwise.mcmc.chain;

import java.util.List;

/** The kept draws of the monitored quantities: for each chain, one array per iteration. */
public record Trace(List<List<double[]>> chains) {
  /** Returns the number of quantities. */
  public int quantities() {
    return chains.get(0).get(0).length;
  }

  /** Returns one quantity's draws, by chain and then iteration. */
  public double[][] of(int quantity) {
    double[][] draws = new double[chains.size()][];
    for (int c = 0; c < draws.length; c++) {
      double[][] chain = chains.get(c).toArray(new double[0][]);
      double[] own = new double[chain.length];
      for (int s = 0; s < own.length; s++) {
        own[s] = chain[s][quantity];
      }
      draws[c] = own;
    }
    return draws;
  }
}
