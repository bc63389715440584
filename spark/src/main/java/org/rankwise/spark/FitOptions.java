package org.rankwise.spark;

import org.rankwise.core.check.Checks;
import org.rankwise.mcmc.chain.RunPlan;

/**
 * The options of a blocked fit, checked.
 *
 * @param rank 0 to learn it
 * @param blocks 0 to choose by the size of the data
 */
record FitOptions(
    int rank,
    RunPlan plan,
    int keptDraws,
    int blocks,
    int checkpointInterval,
    boolean allowsRepeats,
    long seed) {
  FitOptions {
    Checks.atLeast("The rank", 0, rank);
    Checks.atLeast("The number of chains", 1, plan.chains());
    Checks.atLeast("The warm-up", 0, plan.warmup());
    Checks.atLeast("The number of draws", 1, plan.draws().orElse(1));
    Checks.atLeast("The cap on draws", 1, plan.maxDraws());
    Checks.atLeast("The number of kept draws", 2 * plan.chains(), keptDraws);
    Checks.atLeast("The number of blocks", 0, blocks);
    Checks.atLeast("The checkpoint interval", 1, checkpointInterval);
  }
}
