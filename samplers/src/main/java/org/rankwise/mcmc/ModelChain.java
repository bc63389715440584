package org.rankwise.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Expectations;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.PredictionSums;
import org.rankwise.core.problem.Cells;
import org.rankwise.mcmc.chain.Chain;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.chain.Thinned;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** A chain on a model, keeping as many draws as the memory budgets allow. */
final class ModelChain implements Chain {
  /** The values kept over all chains: 48 MB without row factors and 128 MB with them. */
  private static final long LIGHT_BUDGET = 6_000_000;

  private static final long FULL_BUDGET = 16_000_000;

  /** A larger table may keep this many values per observation. */
  private static final long FULL_BUDGET_PER_CELL = 5;

  /** With fewer full draws than this, point predictions are also averaged over every iteration. */
  private static final int AMPLE_DRAWS = 1000;

  final ModelSampler sampler;
  final Monitors monitors;
  private final DrawColumns columns;
  private final RunPlan plan;
  private final Cells cells;

  private Thinned<Draw> light = new Thinned<>(1, 0);
  private Thinned<Draw> full = new Thinned<>(1, 0);
  private @Nullable PredictionSums predictionSums;
  private @Nullable Draw current;

  ModelChain(
      ModelSampler sampler, Monitors monitors, DrawColumns columns, RunPlan plan, Cells cells) {
    this.sampler = sampler;
    this.monitors = monitors;
    this.columns = columns;
    this.plan = plan;
    this.cells = cells;
  }

  @Override
  public void warmUp(int iteration, int total) {
    sampler.warmUp(iteration, total);
    current = null;
  }

  @Override
  public void advance(int iteration) {
    sampler.advance(iteration);
    current = null;
    if (iteration == 0) {
      makeStores();
    }
    light.offer(iteration, () -> draw().withoutRowFactors(monitors.model()));
    full.offer(iteration, this::draw);
    if (predictionSums != null) {
      predictionSums.add(List.of(draw()));
    }
  }

  @Override
  public double[] streamed() {
    return columns.values(sampler.statistics(), draw());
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

  /** Returns each cell's point prediction averaged over the iterations, if it was summed. */
  Optional<DMatrixRMaj> meanPredictions(int iterations) {
    return Optional.ofNullable(predictionSums).map(sums -> sums.mean(iterations));
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    sampler.saveOrRestore(checkpoint);
    current = null;
    for (Thinned<Draw> store : List.of(light, full)) {
      store.saveOrRestore(checkpoint, draw(), kept -> saveOrRestore(checkpoint, kept));
    }
    if (checkpoint.count(predictionSums == null ? 0 : 1) == 0) {
      predictionSums = null;
    } else {
      predictionSums = predictionSums == null ? newSums() : predictionSums;
      predictionSums.saveOrRestore(checkpoint::matrix);
    }
  }

  // Every draw of a run has the same terms and blocks, and left sides for the same terms.
  private static Draw saveOrRestore(Checkpoint checkpoint, Draw draw) {
    List<Factors> terms = new ArrayList<>();
    for (Factors factors : draw.terms()) {
      DMatrixRMaj left = factors.left();
      terms.add(
          new Factors(
              left == null ? null : checkpoint.matrix(left), checkpoint.matrix(factors.right())));
    }
    return new Draw(
        terms,
        checkpoint.array(draw.variances()),
        draw.parameters().stream()
            .map(block -> block.with(checkpoint.array(block.values())))
            .toList());
  }

  // Sizes are known only now, since warm-up may add factor columns.
  private void makeStores() {
    long budget = Math.max(FULL_BUDGET, FULL_BUDGET_PER_CELL * cells.count());
    light = plan.store(draw().withoutRowFactors(monitors.model()).size(), LIGHT_BUDGET);
    full = plan.store(draw().size(), budget);
    if (cells.isDense() && budget / draw().size() < AMPLE_DRAWS) {
      predictionSums = newSums();
    }
  }

  private PredictionSums newSums() {
    return new PredictionSums(monitors.surface(), new Expectations(monitors.model(), true), draw());
  }

  Draw draw() {
    if (current == null) {
      current = sampler.draw();
    }
    return current;
  }
}
