package org.rankwise.examples.panels;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.fit.Summary;
import org.rankwise.panel.Panel;
import org.rankwise.panel.PanelEstimator;
import org.rankwise.panel.PanelFit;

/**
 * A panel whose untreated outcomes are all known.
 *
 * @param adoptions each unit's first treated period, or the number of periods if it has none
 * @param effects what treatment adds to each cell
 */
record KnownPanel(DMatrixRMaj untreated, int[] adoptions, DMatrixRMaj effects) {
  static final String METRICS =
      """
      Metrics:
      rmse         of the counterfactual, over the treated cells
      att-error    the estimate less the mean effect of the treated cells
      att-mse      its square
      coverage     whether the 95% interval covers that mean effect
      width        of that interval
      """;

  /** Treats random units, to no effect, from periods that {@code date} draws. */
  static KnownPanel placebo(
      DMatrixRMaj untreated, int count, IntSupplier date, UniformRandomProvider random) {
    int[] adoptions = new int[untreated.numRows];
    Arrays.setAll(adoptions, i -> i < count ? date.getAsInt() : untreated.numCols);
    return new KnownPanel(
        untreated, ArraySampler.shuffle(random, adoptions), untreated.createLike());
  }

  /** Gives the cells independent normal effects. */
  KnownPanel withEffects(double mean, double sd, UniformRandomProvider random) {
    DMatrixRMaj drawn = Simulate.normals(untreated.numRows, untreated.numCols, mean, sd, random);
    return new KnownPanel(untreated, adoptions, drawn);
  }

  int[] treatedCells() {
    return IntStream.range(0, untreated.data.length)
        .filter(
            cell ->
                cell % untreated.numCols >= adoptions[cell / untreated.numCols]
                    && !Double.isNaN(untreated.data[cell]))
        .toArray();
  }

  Panel panel() {
    DMatrixRMaj outcomes = untreated.copy();
    DMatrixRMaj treated = untreated.createLike();
    for (int cell : treatedCells()) {
      outcomes.data[cell] += effects.data[cell];
      treated.data[cell] = 1;
    }
    return Panel.of(Table.of(outcomes), Table.of(treated));
  }

  /** Returns the untreated outcomes less their estimates, over the treated cells. */
  double[] errors(PanelFit fit) {
    int[] cells = treatedCells();
    double[] estimates =
        fit.completion()
            .map(completion -> completion.fitted().mean())
            .map(fitted -> Arrays.stream(cells).mapToDouble(cell -> fitted.data[cell]))
            .orElseGet(
                () ->
                    fit.paths(0.95).stream()
                        .filter(PanelFit.Cell::treated)
                        .mapToDouble(cell -> cell.untreated().estimate()))
            .toArray();
    return IntStream.range(0, cells.length)
        .mapToDouble(n -> untreated.data[cells[n]] - estimates[n])
        .toArray();
  }

  Map<String, Double> score(PanelFit fit) {
    Map<String, Double> scores = score(fit.att(0.95));
    // That method fits the treated cells too, so it makes no forecast of them.
    if (!fit.method().equals("farias")) {
      double[] errors = errors(fit);
      scores.put("rmse", Math.sqrt(StatUtils.sumSq(errors) / errors.length));
    }
    scores.put("rank", (double) fit.rank());
    return scores;
  }

  Map<String, Double> score(Summary att) {
    double truth =
        Arrays.stream(treatedCells())
            .mapToDouble(cell -> effects.data[cell])
            .average()
            .orElseThrow();
    Map<String, Double> scores = new HashMap<>();
    scores.put("att-error", att.estimate() - truth);
    scores.put("att-mse", Math.pow(att.estimate() - truth, 2));
    if (!Double.isNaN(att.lower())) {
      scores.put("coverage", att.covers(truth) ? 1.0 : 0.0);
      scores.put("width", att.upper() - att.lower());
    }
    return scores;
  }

  /** Runs an estimator on the study's thread. */
  PanelFit fit(PanelEstimator estimator, long seed) {
    return estimator.seed(seed).threads(1).fit(panel());
  }

  /** The default model, with one short chain in place of four that run until they converge. */
  static PanelEstimator briefDefault() {
    return PanelEstimator.bayesian().chains(1).warmup(200).draws(600);
  }
}
