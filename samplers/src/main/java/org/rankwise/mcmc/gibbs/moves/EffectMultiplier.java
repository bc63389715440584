package org.rankwise.mcmc.gibbs.moves;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.mcmc.gibbs.conditionals.ColumnScales;
import org.rankwise.mcmc.gibbs.conditionals.StepSizes;
import org.rankwise.mcmc.gibbs.state.EffectState;
import org.rankwise.mcmc.gibbs.state.GibbsState;

/**
 * Rescales the columns of each {@link EffectState} along with their scales, by random walks on the
 * log multiplier: each response's alone, and then all with the shared scale. It is the non-centred
 * half of an interweaving, and frees a scale that is near zero.
 */
public final class EffectMultiplier implements Move {
  private final StepSizes steps = new StepSizes(0.3, 3, 0.4);

  @Override
  public boolean applies(GibbsState state) {
    return state.effectTerms().stream()
        .anyMatch(term -> term.scales.learnsEach() || term.scales.learnsShared());
  }

  @Override
  public void update(GibbsState state, Rng rng) {
    int first = 0;
    for (EffectState effects : state.effectTerms()) {
      int count = effects.freeColumns.length;
      steps.reserve(first + count + 1);
      if (effects.scales.learnsEach() && effects.term.columnDesign() == null) {
        moveEach(state, effects, first, rng);
      }
      if (effects.scales.learnsShared()) {
        moveAll(state, effects, first + count, rng);
      }
      first += count + 1;
    }
  }

  @Override
  public String draws() {
    return "the scales";
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    steps.saveOrRestore(checkpoint);
  }

  private void moveEach(GibbsState state, EffectState effects, int first, Rng rng) {
    int[] columns = effects.freeColumns;
    double[] logFactors = new double[state.cells.columns()];
    IntStream.range(0, columns.length)
        .forEach(n -> logFactors[columns[n]] = steps.draw(first + n, rng) * rng.normal());
    double[] gains = gains(state, effects, logFactors);
    ColumnScales scales = effects.scales;
    for (int n = 0; n < columns.length; n++) {
      double logFactor = logFactors[columns[n]];
      double logRatio =
          gains[columns[n]]
              + scales.logDensity(scales.logs[n] + logFactor)
              - scales.logDensity(scales.logs[n]);
      if (steps.accepts(first + n, logRatio, state.warmingUp, rng)) {
        effects.rescale(n, logFactor);
      }
    }
    state.effectsChanged();
  }

  private void moveAll(GibbsState state, EffectState effects, int step, Rng rng) {
    double logFactor = steps.draw(step, rng) * rng.normal();
    ColumnScales scales = effects.scales;
    double logRatio =
        StatUtils.sum(
                gains(state, effects, Matrices.filled(state.cells.columns(), 1, logFactor).data))
            + scales.sharedLogDensity(scales.logShared + logFactor)
            - scales.sharedLogDensity(scales.logShared);
    if (steps.accepts(step, logRatio, state.warmingUp, rng)) {
      IntStream.range(0, effects.freeColumns.length).forEach(n -> effects.rescale(n, logFactor));
      scales.logShared += logFactor;
      state.effectsChanged();
    }
  }

  /**
   * Returns the change in each response's log likelihood, were the term there multiplied as given.
   */
  private static double[] gains(GibbsState state, EffectState effects, double[] logFactors) {
    double[] growth = Arrays.stream(logFactors).map(Math::expm1).toArray();
    double[] means = state.means();
    double[] own = new double[means.length];
    effects.addTo(state.cells, own);
    CellExpansions expansions = new CellExpansions(state);
    double[] expansion = new double[3];
    double[] gains = new double[growth.length];
    for (int cell = 0; cell < means.length; cell++) {
      int j = state.cells.column(cell);
      expansions.expand(cell, means[cell] + growth[j] * own[cell], expansion);
      double after = expansion[0];
      expansions.expand(cell, means[cell], expansion);
      gains[j] += after - expansion[0];
    }
    return gains;
  }
}
