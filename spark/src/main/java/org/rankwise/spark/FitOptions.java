package org.rankwise.spark;

import org.rankwise.core.check.Checks;
import org.rankwise.mcmc.chain.RunOptions;

/**
 * The options of a blocked fit, checked.
 *
 * @param rank 0 to learn it
 * @param blocks 0 to choose by the size of the data
 */
record FitOptions(
    int rank,
    RunOptions run,
    int keptDraws,
    int blocks,
    int checkpointInterval,
    boolean allowsRepeats) {
  FitOptions {
    Checks.atLeast("The rank", 0, rank);
    Checks.atLeast("The number of chains", 1, run.chains);
    Checks.atLeast("The warm-up", 0, run.warmup);
    Checks.atLeast("The number of draws", 1, run.draws.orElse(1));
    Checks.atLeast("The cap on draws", 1, run.maxDraws.orElse(1));
    Checks.atLeast("The number of kept draws", 2 * run.chains, keptDraws);
    Checks.atLeast("The number of blocks", 0, blocks);
    Checks.atLeast("The checkpoint interval", 1, checkpointInterval);
  }
}
