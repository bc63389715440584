package org.rankwise.mcmc;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rankwise.chain.Chain;
import org.rankwise.chain.RunPlan;
import org.rankwise.chain.Thinned;
import org.rankwise.result.Draw;

/** A chain on a model, keeping as many draws as the memory budgets allow. */
final class ModelChain implements Chain {
  /** The values kept over all chains: 48 MB without row factors and 128 MB with them. */
  private static final long LIGHT_BUDGET = 6_000_000;

  private static final long FULL_BUDGET = 16_000_000;

  private final ModelSampler sampler;
  private final Monitors monitors;
  private final @Nullable Consumer<double[]> sink;
  private final Thinned<Draw> light;
  private final Thinned<Draw> full;
  private @Nullable Draw current;

  ModelChain(
      ModelSampler sampler, Monitors monitors, RunPlan plan, @Nullable Consumer<double[]> sink) {
    this.sampler = sampler;
    this.monitors = monitors;
    this.sink = sink;
    Draw first = sampler.draw();
    light = plan.store(first.withoutRowFactors(monitors.model()).size(), LIGHT_BUDGET);
    full = plan.store(first.size(), FULL_BUDGET);
  }

  @Override
  public void warmUp(int iteration, int total) {
    sampler.warmUp(iteration, total);
  }

  @Override
  public void advance(int iteration) {
    sampler.advance(iteration);
    current = null;
    light.offer(iteration, () -> draw().withoutRowFactors(monitors.model()));
    full.offer(iteration, this::draw);
    if (sink != null) {
      sink.accept(DrawColumns.values(monitors.model(), sampler.statistics(), draw()));
    }
  }

  @Override
  public double[] monitored() {
    return monitors.values(draw());
  }

  List<Draw> lightDraws() {
    return light.items();
  }

  List<Draw> fullDraws() {
    return full.items();
  }

  private Draw draw() {
    if (current == null) {
      current = sampler.draw();
    }
    return current;
  }
}
