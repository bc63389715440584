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
      List<double[]> chain = chains.get(c);
      draws[c] = new double[chain.size()];
      for (int s = 0; s < draws[c].length; s++) {
        draws[c][s] = chain.get(s)[quantity];
      }
    }
    return draws;
  }
}
