package org.rankwise.mcmc.gibbs.moves;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/**
 * The share of its budget that a move spends. During warm-up it doubles while some watched quantity
 * mixes slowly, and halves when all mix well. After that it is left alone.
 */
final class AdaptiveMoveRate {
  private static final double LEAST = 0.25;
  private static final int WINDOW = 40;

  /** The first sweeps only find the posterior, which the least share does too. */
  private static final int EARLY_SWEEPS = 180;

  /** Lag-one autocorrelations. Over one window they have a standard error of about 0.16. */
  private static final double SLOW = 0.55;

  private static final double FAST = 0.35;

  private double share = LEAST;
  private int sweeps;
  private final List<double[]> window = new ArrayList<>();

  double share() {
    return share;
  }

  /** Takes in the quantities after one sweep of warm-up. */
  void observe(double[] quantities) {
    if (++sweeps > EARLY_SWEEPS) {
      window.add(quantities.clone());
    }
    if (window.size() == WINDOW) {
      double[] all =
          IntStream.range(0, quantities.length)
              .mapToDouble(this::autocorrelation)
              .sorted()
              .toArray();
      // The largest of many would be mostly chance.
      double worst = all.length == 0 ? 0 : all[all.length - 1 - all.length / 10];
      if (worst > SLOW) {
        share = Math.min(1, 2 * share);
      } else if (worst < FAST) {
        share = Math.max(LEAST, share / 2);
      }
      window.clear();
    }
  }

  void saveOrRestore(Checkpoint checkpoint) {
    share = checkpoint.number(share);
    sweeps = checkpoint.count(sweeps);
    checkpoint.list(window, new double[0], checkpoint::array);
  }

  /** A mean squared jump is 2 (1 - autocorrelation) times the variance. */
  private double autocorrelation(int quantity) {
    double[] values = window.stream().mapToDouble(sweep -> sweep[quantity]).toArray();
    double jumps = 0;
    for (int at = 1; at < WINDOW; at++) {
      jumps += Math.pow(values[at] - values[at - 1], 2) / (WINDOW - 1);
    }
    return jumps == 0 ? 1 : 1 - jumps / (2 * StatUtils.variance(values));
  }
}
