package org.rankwise.examples.linked;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Block;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.RealData;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.recipe.Recipe;
import org.rankwise.study.Study;

/** Hides a tenth of three views of the same breast tumours, and imputes them. */
public final class Brca {
  private static final List<String> VIEWS = List.of("expression", "methylation", "mirna");
  private static final double HIDDEN_SHARE = 0.1;

  private static final String DESCRIPTION =
      """
      Gene expression, methylation and miRNA of 348 breast tumours from The Cancer Genome Atlas.
      Each replicate hides a random 10% of the cells. Every row has a flat level of its own.
      Methods:
        ev-bidifac   empirical variational Bayes on all seven modules
        gibbs        one chain from that fit, with 50 sweeps a warm-up round and 200 draws
        unifac       nuclear norms at the edge of the estimated noise
        evb-separate EVB for each view alone
      Metrics, one for each view: the squared error on its hidden cells, over their squared distance
      from the mean of their row's observed cells.
      """;

  private Brca() {}

  /** Returns the study, reading the three views from the folder brca under a data folder. */
  public static Study<?> study(Path data) {
    Table complete = read(data);
    return Study.<Table>of(DESCRIPTION)
        .setting("hidden-10", random -> hide(complete, random))
        .method(
            "ev-bidifac",
            (y, seed) ->
                varianceLeft(complete, y, Recipe.evBidifac().fit(model(y)).fitted().mean()))
        .method(
            "gibbs",
            (y, seed) ->
                varianceLeft(complete, y, LinkedMethods.gibbs(model(y), seed).fitted().mean()))
        .method(
            "unifac",
            (y, seed) -> varianceLeft(complete, y, Recipe.bidifac().fit(model(y)).fitted().mean()))
        .method(
            "evb-separate",
            (y, seed) ->
                varianceLeft(complete, y, LinkedMethods.separately(y, Terms.rowEffects())));
  }

  /** Reads the views as one linked table. */
  public static Table read(Path data) {
    return Block.link(
        VIEWS.stream()
            .map(
                view ->
                    new Block(view, "tumours", RealData.file(data, "brca", view).matrix().table()))
            .toList());
  }

  /** Hides a random tenth of the cells. */
  public static Table hide(Table complete, UniformRandomProvider random) {
    return Table.of(Simulate.holes(complete.toMatrix(), HIDDEN_SHARE, random))
        .withSets(complete.rowSets(), complete.columnSets());
  }

  /** Returns the model of all seven modules and a level for each feature. */
  public static Model model(Table y) {
    return LinkedMethods.linked(y).plus(Terms.rowEffects());
  }

  /** Returns, by view, the share of the hidden cells' variance that an imputation leaves. */
  private static Map<String, Double> varianceLeft(Table complete, Table seen, DMatrixRMaj imputed) {
    double[] rowMeans = new double[seen.rows()];
    int[] counts = new int[seen.rows()];
    seen.forEach((i, j, value) -> rowMeans[i] += (value - rowMeans[i]) / ++counts[i]);
    double[] errors = new double[VIEWS.size()];
    double[] variances = new double[VIEWS.size()];
    complete.forEach(
        (i, j, value) -> {
          if (Double.isNaN(seen.get(i, j))) {
            errors[seen.rowSets().setOf(i)] += Math.pow(value - imputed.get(i, j), 2);
            variances[seen.rowSets().setOf(i)] += Math.pow(value - rowMeans[i], 2);
          }
        });
    return IntStream.range(0, VIEWS.size())
        .boxed()
        .collect(Collectors.toMap(VIEWS::get, view -> errors[view] / variances[view]));
  }
}
