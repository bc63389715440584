package org.rankwise.mcmc;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.density.LogDensity;
import org.rankwise.fit.Progress;
import org.rankwise.mcmc.chain.Chain;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.kernel.AdaptiveSampler;
import org.rankwise.mcmc.kernel.Transition;

/** One chain of a gradient sampler on a log density, with a count of its troubles. */
final class GradientChain implements Chain {
  private static final int START_ATTEMPTS = 100;

  private final WatchedDensity density;
  private final boolean wrongGradient;
  private final AdaptiveSampler sampler;
  private double[] statistics = new double[Transition.STATISTICS.size()];
  private int divergences;
  private int truncations;
  private int nanRejections;

  /** Starts at a point whose coordinates are uniform within {@code radius} of zero. */
  GradientChain(LogDensity target, double radius, Settings settings, Progress progress, Rng rng) {
    density = new WatchedDensity(target, progress);
    int dimension = density.dimension();
    sampler =
        new AdaptiveSampler(
            density,
            start(density, radius, rng),
            settings.algorithm.kernel(dimension, true),
            settings.algorithm.kernel(dimension, false),
            settings.tuning(),
            rng);
    wrongGradient = density.hasWrongGradientAt(position());
    if (wrongGradient && settings.algorithm == Algorithm.LMC) {
      throw new BadInputException(
          "The gradient is not the derivative of the log density, and LMC has no accept step to make up for it. Find the fault with GradientCheck.");
    }
  }

  @Override
  public void warmUp(int iteration, int total) {
    sampler.warmUp(iteration, total);
    density.checkAfterMove(position());
  }

  @Override
  public void advance(int iteration) {
    Transition transition;
    try {
      transition = sampler.advance();
    } catch (BadInputException leftTheSupport) {
      density.checkAfterMove(position());
      throw new BadInputException(
          "Stopped at sampling iteration " + (iteration + 1) + ": " + leftTheSupport.getMessage(),
          leftTheSupport);
    }
    nanRejections += density.checkAfterMove(position()) ? 1 : 0;
    statistics = transition.statistics();
    divergences += transition.divergent() ? 1 : 0;
    truncations += transition.truncated() ? 1 : 0;
  }

  @Override
  public double[] monitored() {
    return density.report(position());
  }

  @Override
  public double[] streamed() {
    return DoubleStream.concat(Arrays.stream(statistics()), Arrays.stream(monitored())).toArray();
  }

  void moveTo(double[] position) {
    sampler.moveTo(position);
  }

  double[] position() {
    return sampler.current().position();
  }

  /** Returns the log density, then the last transition's statistics. */
  double[] statistics() {
    return DoubleStream.concat(
            DoubleStream.of(sampler.current().logDensity()), Arrays.stream(statistics))
        .toArray();
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    sampler.saveOrRestore(checkpoint);
    divergences = checkpoint.count(divergences);
    truncations = checkpoint.count(truncations);
    nanRejections = checkpoint.count(nanRejections);
  }

  int divergences() {
    return divergences;
  }

  int truncations() {
    return truncations;
  }

  int nanRejections() {
    return nanRejections;
  }

  boolean hasWrongGradient() {
    return wrongGradient;
  }

  private static double[] start(WatchedDensity density, double radius, Rng rng) {
    double[] position = new double[density.dimension()];
    for (int attempt = 0; attempt < START_ATTEMPTS; attempt++) {
      Arrays.setAll(position, k -> rng.nextDouble(-radius, radius));
      if (density.isFiniteAt(position)) {
        return position;
      }
    }
    throw new BadInputException(
        "Before the first iteration, the value or gradient of "
            + density.blockNotFiniteAt(position)
            + " was not finite at any of "
            + START_ATTEMPTS
            + " starts near zero. Declare positive parameters, and check the gradient.");
  }
}
