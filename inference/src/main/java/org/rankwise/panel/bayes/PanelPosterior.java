package org.rankwise.panel.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Summaries;
import org.rankwise.fit.Summary;
import org.rankwise.mcmc.chain.Monitored;
import org.rankwise.panel.counterfactual.Counterfactual;
import org.rankwise.panel.counterfactual.Intervals;
import org.rankwise.panel.counterfactual.MethodFindings;
import org.rankwise.panel.counterfactual.Observations;

/** The posterior of the treated units' untreated outcomes. */
final class PanelPosterior implements Counterfactual {
  private final Observations data;
  private final Monitored samples;
  private final MethodFindings findings;
  private final int[] treatedUnits;
  private final double[] mean;
  private final List<double[]> draws = new ArrayList<>();

  PanelPosterior(
      Observations data, List<PanelChain> chains, Monitored samples, MethodFindings findings) {
    this.data = data;
    this.samples = samples;
    this.findings = findings;
    treatedUnits = data.treatedUnits();
    mean = new double[chains.get(0).sums.length];
    for (PanelChain chain : chains) {
      PanelState.subtract(
          -1.0 / chains.size() / samples.iterations(), chain.sums, mean, mean.length);
      draws.addAll(chain.kept.items());
    }
    // A unit's first untreated outcome only sets its level, and nothing predicts it.
    BitSet controls = data.controls();
    int[] firsts =
        Arrays.stream(treatedUnits).map(i -> controls.nextSetBit(data.cell(i, 0))).toArray();
    for (int place : data.placesAmong(treatedUnits, firsts)) {
      mean[place] = Double.NaN;
    }
  }

  @Override
  public double estimate(int[] cells) {
    return Forecast.mean(mean, data.placesAmong(treatedUnits, cells));
  }

  @Override
  public Summary untreated(int[] cells, double level) {
    int[] places = data.placesAmong(treatedUnits, cells);
    double estimate = Forecast.mean(mean, places);
    return Double.isNaN(estimate)
        ? Intervals.none(estimate)
        : about(
            estimate,
            draws.stream().mapToDouble(draw -> Forecast.mean(draw, places)).toArray(),
            level);
  }

  @Override
  public Optional<DMatrixRMaj> draws(int[] cells) {
    int[] places = data.placesAmong(treatedUnits, cells);
    DMatrixRMaj joint = new DMatrixRMaj(draws.size(), places.length);
    Arrays.setAll(joint.data, k -> draws.get(k / places.length)[places[k % places.length]]);
    return Optional.of(joint);
  }

  @Override
  public Summary att(double level) {
    return about(attEstimate(), samples.pooled("att"), level);
  }

  @Override
  public Summary slope(int covariate, double level) {
    return Summaries.of(samples.pooled("slope." + (covariate + 1)), level);
  }

  @Override
  public Observations data() {
    return data;
  }

  @Override
  public MethodFindings findings() {
    return findings;
  }

  private static Summary about(double estimate, double[] draws, double level) {
    Summary spread = Summaries.of(draws, level);
    return new Summary(estimate, spread.sd(), spread.lower(), spread.upper());
  }
}
