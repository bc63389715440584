package org.rankwise.mcmc.gibbs.moves;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.problem.CellLikelihoods;
import org.rankwise.core.problem.Cells;
import org.rankwise.core.problem.NoisePrior;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Rng;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.StepSizes;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Moves the learned variances of likelihoods with a link by random walks on the log sd: each alone,
 * and then all together with their centre, which they pin down where the data say little. Any
 * augmentation is integrated out, as in {@link ParameterStep}.
 */
public final class DispersionBlock implements Move {
  /** A random walk needs a few steps to move as far as the rest of a sweep does. */
  private static final int ROUNDS = 3;

  private final StepSizes steps = new StepSizes(0.3, 3, 0.4);
  private final int[] groups;

  public DispersionBlock(Problem problem) {
    groups = groupsOf(problem);
  }

  /** Returns the noise groups of the columns that have a link. */
  private static int[] groupsOf(Problem problem) {
    int columns = problem.cells().columns();
    return IntStream.range(0, problem.model().responses().rowSets().count() * columns)
        .filter(varianceIndex -> problem.links().at(varianceIndex % columns) != null)
        .map(problem.noise()::group)
        .filter(group -> group >= 0)
        .distinct()
        .toArray();
  }

  @Override
  public boolean applies(GibbsState state) {
    return groups.length > 0;
  }

  @Override
  public String draws() {
    return "the dispersions";
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    double[] logSd = state.logSd;
    steps.reserve(logSd.length + 1);
    double[] means = state.means();
    double[] heights = logLikelihoods(state, means, logSd);
    if (Double.isNaN(StatUtils.sum(heights))) {
      throw new ArithmeticException("The log likelihood is NaN. Check its logDensity.");
    }
    for (int round = 0; round < ROUNDS; round++) {
      moveEach(state, means, heights, rng);
      if (round > 0) {
        heights = moveAll(state, means, heights, rng);
      }
    }
  }

  /** Keeps the groups' log likelihoods current. */
  private void moveEach(GibbsState state, double[] means, double[] heights, Rng rng) {
    NoisePrior prior = state.problem.noise();
    double[] logSd = state.logSd;
    double[] proposed = logSd.clone();
    for (int group : groups) {
      proposed[group] += steps.draw(group, rng) * rng.normal();
    }
    double[] found = logLikelihoods(state, means, proposed);
    for (int group : groups) {
      double logRatio =
          found[group]
              + prior.logDensity(group, proposed[group], state.logCentre)
              - heights[group]
              - prior.logDensity(group, logSd[group], state.logCentre);
      if (steps.accepts(group, logRatio, state.warmingUp, rng)) {
        logSd[group] = proposed[group];
        heights[group] = found[group];
      }
    }
  }

  /** Returns the groups' log likelihoods afterwards. */
  private double[] moveAll(GibbsState state, double[] means, double[] heights, Rng rng) {
    NoisePrior prior = state.problem.noise();
    double[] logSd = state.logSd;
    double[] proposed = logSd.clone();
    double shift = steps.draw(logSd.length, rng) * rng.normal();
    for (int group : groups) {
      proposed[group] = logSd[group] + shift;
    }
    double[] found = logLikelihoods(state, means, proposed);
    double logRatio =
        StatUtils.sum(found)
            + prior.jointLogDensity(proposed, state.logCentre + shift)
            - StatUtils.sum(heights)
            - prior.jointLogDensity(logSd, state.logCentre);
    if (steps.accepts(logSd.length, logRatio, state.warmingUp, rng)) {
      System.arraycopy(proposed, 0, logSd, 0, logSd.length);
      state.logCentre += shift;
      return found;
    }
    return heights;
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    steps.saveOrRestore(checkpoint);
  }

  private static double[] logLikelihoods(GibbsState state, double[] means, double[] logSd) {
    Problem problem = state.problem;
    CellLikelihoods likelihoods = state.likelihoods();
    @Nullable LinkLikelihood[] links = likelihoods.as(LinkLikelihood.class);
    Cells cells = problem.cells();
    double[] variances = problem.noise().variances(logSd);
    double[] sums = new double[logSd.length];
    for (int cell = 0; cell < means.length; cell++) {
      int varianceIndex = cells.varianceIndex(cell);
      int group = problem.noise().group(varianceIndex);
      LinkLikelihood link = links[likelihoods.place(cell)];
      if (link != null && group >= 0) {
        sums[group] +=
            problem.weight(cell)
                * link.logDensity(
                    cells.values()[cell],
                    means[cell] + problem.offset(cell),
                    variances[varianceIndex]);
      }
    }
    return sums;
  }
}
