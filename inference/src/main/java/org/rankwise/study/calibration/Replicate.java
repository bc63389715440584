package org.rankwise.study.calibration;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.draws.DrawFit;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.random.Parallel;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.diagnostics.Diagnostics;
import org.rankwise.fit.Fit;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.mcmc.ReversibleRun;
import org.rankwise.mcmc.gradient.ModelDensity;
import org.rankwise.mcmc.simulate.JointDraw;
import org.rankwise.mcmc.simulate.Simulator;

/**
 * One replicate of simulation-based calibration: parameters from the prior, data given them, and
 * the ranks of the true values among the posterior draws.
 */
public final class Replicate {
  /** The first fit makes this many iterations for each kept draw. */
  private static final int FIRST_THINNING = 8;

  private static final int GROWTH = 4;

  /** The effective draws that are wanted for each kept one. */
  private static final double MARGIN = 2;

  private final Simulator simulator;
  private final JointDraw truth;
  private final Problem problem;
  private final Quantities quantities;
  private final Rng rng;

  /**
   * The truth's rank in each quantity.
   *
   * @param others the metrics that are no ranks
   */
  public record Ranks(Map<String, Integer> ranks, Map<String, Double> others) {}

  /** Draws the truth and the data. */
  public Replicate(Simulator simulator, UniformRandomProvider random) {
    this.simulator = simulator;
    rng = Rng.stream(random.nextLong());
    truth = simulator.draw(rng);
    problem = Problem.of(truth.model());
    quantities = new Quantities(problem, truth.truth(), rng);
  }

  /**
   * Fits from scratch, with longer and longer chains until the thinned draws are near independent.
   * A fit that falls short at the cap is still ranked, since dropping it would hide the fault.
   */
  public Ranks byFit(Mcmc sampler, int draws, int mostThinning) {
    int thinning = Math.min(FIRST_THINNING, mostThinning);
    while (true) {
      Parallel.stopIfInterrupted();
      Fit fit = sampler.chains(1).threads(1).draws(thinning * draws).fit(truth.model());
      List<double[]> chain = DrawFit.of(fit).fullDraws().stream().map(quantities::of).toList();
      if (chain.size() < draws) {
        throw new BadInputException(
            "The fit is too large to keep " + draws + " draws. Calibrate on a smaller table.");
      }
      boolean enough = leastEffectiveSize(chain) >= MARGIN * draws;
      if (enough || thinning == mostThinning) {
        int stride = chain.size() / draws;
        List<double[]> kept =
            IntStream.rangeClosed(1, draws).mapToObj(k -> chain.get(k * stride - 1)).toList();
        return new Ranks(
            rank(quantities.of(truth.truth()), kept),
            Map.of("thinning", (double) thinning, "short of effective draws", enough ? 0.0 : 1.0));
      }
      thinning = (int) Math.min(mostThinning, (long) GROWTH * thinning);
    }
  }

  /** Runs the kernel both ways from the truth. A chain that does not move shows nothing. */
  public Ranks byKernel(Mcmc sampler, int draws, int steps) {
    ModelDensity density = new ModelDensity(problem, simulator.ranks());
    double[] point = density.position(truth);
    List<double[]> states = ReversibleRun.around(sampler, density, point, draws, steps);
    long moved = states.stream().filter(state -> !Arrays.equals(state, point)).count();
    // The truth takes the same arithmetic as the states, or rounding would decide their ties.
    return new Ranks(
        rank(
            quantities.of(density.draw(point)),
            states.stream().map(density::draw).map(quantities::of).toList()),
        Map.of("moved", (double) moved / draws));
  }

  private static double leastEffectiveSize(List<double[]> chain) {
    double least = chain.size();
    for (int q = 0; q < chain.get(0).length; q++) {
      int quantity = q;
      Diagnostics found =
          Diagnostics.of(
              new double[][] {chain.stream().mapToDouble(values -> values[quantity]).toArray()});
      // A quantity may be fixed by the model, but the log likelihood only by a stuck chain.
      if (found.status() == Diagnostics.Status.DEFINED) {
        least = Math.min(least, found.essBulk());
      } else if (quantity == 0) {
        return 0;
      }
    }
    return least;
  }

  /** Counts the draws below the truth, breaking ties at random. */
  private Map<String, Integer> rank(double[] actual, List<double[]> draws) {
    Map<String, Integer> ranks = new HashMap<>();
    for (int q = 0; q < actual.length; q++) {
      String name = quantities.names().get(q);
      int below = 0;
      int tied = 0;
      for (double[] draw : draws) {
        if (Double.isNaN(draw[q]) || Double.isNaN(actual[q])) {
          throw new ArithmeticException("The " + name + " is not a number.");
        }
        below += draw[q] < actual[q] ? 1 : 0;
        tied += draw[q] == actual[q] ? 1 : 0;
      }
      ranks.put(name, below + rng.nextInt(tied + 1));
    }
    return ranks;
  }
}
