package org.rankwise.mcmc;

import java.util.List;
import java.util.stream.Stream;
import org.rankwise.core.random.Rng;
import org.rankwise.density.LogDensity;
import org.rankwise.mcmc.chain.RunOptions;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.chain.Target;
import org.rankwise.mcmc.checkpoint.Fingerprint;
import org.rankwise.mcmc.kernel.Transition;

/** A user's log density under a gradient sampler. */
record DensityTarget(LogDensity density, Settings settings) implements Target<GradientChain> {
  private static final double START_RADIUS = 2;
  private static final int PROBES = 8;

  /** Code has no digest, so the density is known by its values where chains may start. */
  @Override
  public void identify(Fingerprint fingerprint) {
    fingerprint.facts(settings.algorithm, settings.tuning(), density.dimension());
    Rng rng = Rng.stream(0);
    for (int probe = 0; probe < PROBES; probe++) {
      double[] position = rng.doubles(density.dimension(), -START_RADIUS, START_RADIUS).toArray();
      // Single precision forgives a sum whose order varies.
      fingerprint.facts((float) density.evaluate(position, new double[position.length]));
    }
  }

  @Override
  public List<GradientChain> start(int[] caps, RunOptions options, RunPlan plan) {
    return options.perChain(
        rng -> new GradientChain(density, START_RADIUS, settings, options.progress, rng));
  }

  @Override
  public List<String> streamed(GradientChain chain) {
    return Stream.of(List.of("lp__"), Transition.STATISTICS, quantities(chain))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public int maxDraws() {
    return settings.algorithm.maxDraws;
  }
}
