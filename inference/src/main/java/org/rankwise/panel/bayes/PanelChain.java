package org.rankwise.panel.bayes;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.chain.Chain;
import org.rankwise.mcmc.chain.RunPlan;
import org.rankwise.mcmc.chain.Thinned;
import org.rankwise.mcmc.checkpoint.Checkpoint;
import org.rankwise.panel.counterfactual.Observations;

/** One chain, with what it gathers: running means and thinned draws of the forecast. */
final class PanelChain implements Chain {
  private static final int MONITORED_CELLS = 20;
  private static final int RANK_EVERY = 20;

  /** The forecast values kept over all chains (64 MB), unless that leaves too few draws. */
  private static final long BUDGET = 8_000_000;

  private static final long LEAST_DRAWS = 400;

  final Thinned<double[]> kept;
  final double[] sums;

  /** How often each number of factors was in use. */
  final double[] ranks;

  private final PanelState state;
  private final PanelSweep sweep;
  private final Forecast forecast;
  private final Rng rng;

  private final int[] targets;
  private final double observedMean;
  private final double[] expected;
  private final double[] drawn;
  private double[] monitored;

  PanelChain(PanelState state, RunPlan plan, Rng rng) {
    this.state = state;
    this.rng = rng;

    sweep = new PanelSweep(state);
    forecast = new Forecast(state);
    int size = forecast.size();
    kept = plan.store(size, Math.max(BUDGET, LEAST_DRAWS * size));
    sums = new double[size];
    expected = new double[size];
    drawn = new double[size];
    ranks = new double[state.columns];
    Observations data = state.series.data;
    int[] cells = data.targets().stream().toArray();
    targets = data.placesAmong(data.treatedUnits(), cells);
    observedMean = Observations.mean(data.outcome(), cells);
    monitored = monitor();
  }

  /** Names what {@link #monitored} returns. */
  List<String> names() {
    List<String> names = new ArrayList<>(List.of("att", "att_expected", "sigma", "persistence"));
    IntStream.rangeClosed(1, state.slopes.length).forEach(j -> names.add("slope." + j));
    IntStream.rangeClosed(1, cellsMonitored()).forEach(n -> names.add("cell." + n));
    return List.copyOf(names);
  }

  @Override
  public void warmUp(int iteration, int total) {
    sweep.run(rng);
  }

  @Override
  public void advance(int iteration) {
    sweep.run(rng);
    forecast.write(null, expected);
    forecast.write(rng, drawn);
    PanelState.subtract(-1, expected, sums, sums.length);
    kept.offer(iteration, drawn::clone);
    if (iteration % RANK_EVERY == 0) {
      ranks[FactorCount.inUse(state)]++;
    }
    monitored = monitor();
  }

  @Override
  public double[] monitored() {
    return monitored.clone();
  }

  @Override
  public void saveOrRestore(Checkpoint checkpoint) {
    state.saveOrRestore(checkpoint);
    checkpoint.stream(rng);
    checkpoint.inPlace(sums);
    checkpoint.inPlace(ranks);
    kept.saveOrRestore(checkpoint, new double[0], checkpoint::array);
  }

  private double[] monitor() {
    Series series = state.series;
    DoubleStream.Builder values = DoubleStream.builder();
    values.add(observedMean - Forecast.mean(drawn, targets));
    // Fresh noise would hide slow mixing in the effect itself.
    values.add(observedMean - Forecast.mean(expected, targets));
    values.add(series.scale * Math.exp(-(state.unit.meanLog() + state.period.meanLog()) / 2));
    values.add(state.filter.persistence());
    for (int j = 0; j < state.slopes.length; j++) {
      values.add(state.slopes[j] * series.scale / series.covariateScales[j]);
    }
    for (long n = 1; n <= cellsMonitored(); n++) {
      values.add(expected[targets[(int) (n * targets.length / cellsMonitored()) - 1]]);
    }
    return values.build().toArray();
  }

  private int cellsMonitored() {
    return Math.min(MONITORED_CELLS, targets.length);
  }
}
