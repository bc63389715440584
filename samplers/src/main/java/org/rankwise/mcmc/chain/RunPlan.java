package org.rankwise.mcmc.chain;

import java.util.OptionalInt;
import org.rankwise.fit.Progress;

/**
 * How long chains run.
 *
 * @param draws the draws per chain, or nothing to sample until the stopping rule is met
 * @param maxDraws the cap per chain under the stopping rule
 */
public record RunPlan(
    int chains, int warmup, OptionalInt draws, int maxDraws, int threads, Progress progress) {
  private static final int FIRST_CHECK = 250;

  /** The draws kept over all chains under the stopping rule. */
  private static final int KEPT = 4000;

  private static final int LEAST_KEPT = 16;

  /** Returns the draws per chain at which the stopping rule is next tried. */
  int nextCheck(int done) {
    return draws.orElse(
        Math.min(
            maxDraws,
            done < FIRST_CHECK
                ? FIRST_CHECK
                : done + 125 * Math.max(1, Integer.highestOneBit(done / 500))));
  }

  int lastCheck() {
    return draws.orElse(maxDraws);
  }

  /** Returns one chain's store for items of {@code size} values, all chains sharing a budget. */
  public <T> Thinned<T> store(long size, long budget) {
    long affordable = Math.max(budget / Math.max(size, 1), LEAST_KEPT) / chains;
    int wanted = draws.orElse(Math.max(1000, KEPT / chains));
    return new Thinned<>((int) Math.max(2, Math.min(wanted, affordable)), draws.orElse(0));
  }
}
