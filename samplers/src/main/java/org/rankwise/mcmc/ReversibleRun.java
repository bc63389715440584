package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.List;
import org.rankwise.core.check.Checks;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.density.LogDensity;

/**
 * The exact test of a reversible sampler (Gandy and Scott 2020). A point that was drawn from the
 * target is put at a uniformly random place in a chain, which is run from it in both directions.
 * Its rank among the other states is then uniform, however slowly the chain mixes.
 */
public final class ReversibleRun {
  private static final double START_RADIUS = 0.5;

  private ReversibleRun() {}

  /** Tells whether this is a gradient sampler. A Gibbs sweep is not reversible. */
  public static boolean suits(Mcmc sampler) {
    return sampler.settings().algorithm != Algorithm.GIBBS;
  }

  /**
   * Returns the chain's other states. Warm-up starts near zero and never sees the point, so the
   * tuning is independent of it.
   *
   * @param steps the transitions between two states
   */
  public static List<double[]> around(
      Mcmc sampler, LogDensity density, double[] point, int draws, int steps) {
    if (!suits(sampler)) {
      throw new BadInputException("A Gibbs sweep is not reversible. Choose nuts or mala.");
    }
    if (point.length != density.dimension()) {
      throw new BadInputException(
          "The point has %s coordinates. Give it the density's %s."
              .formatted(point.length, density.dimension()));
    }
    Checks.atLeast("The number of draws", 1, draws);
    Checks.atLeast("The number of steps", 1, steps);
    Settings settings = sampler.settings();
    Rng rng = Rng.stream(settings.seed, 0);
    GradientChain chain =
        new GradientChain(density, START_RADIUS, settings, settings.progress, rng);
    for (int iteration = 0; iteration < settings.warmup; iteration++) {
      chain.warmUp(iteration, settings.warmup);
    }
    int before = rng.nextInt(draws + 1);
    List<double[]> states = new ArrayList<>();
    for (int drawn = 0; drawn < draws; drawn++) {
      if (drawn == 0 || drawn == before) {
        chain.moveTo(point);
      }
      for (int step = 0; step < steps; step++) {
        chain.advance(drawn * steps + step);
      }
      states.add(chain.position().clone());
    }
    return states;
  }
}
