package org.rankwise.examples.missingness;

import java.nio.file.Path;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.data.TableBuilder;
import org.rankwise.examples.simulation.RealData;
import org.rankwise.missingness.Propensities;
import org.rankwise.study.Study;

/** Trains on the coats that users chose to rate, and tests on coats assigned to them at random. */
public final class Coat {
  private static final String DESCRIPTION =
      """
      Ratings of 300 coats by 290 users (Schnabel and others, 2016). The test ratings play no part in
      any fit. Replicates differ only by their seeds. Each fit is one chain of 300 draws.

      Methods:
        unweighted   the ratings model
        estimated    weighted by 1bitMC's propensities, as --weights estimate does
        collectors   weighted by the propensities that came with the data
        shared-mask  with a Bernoulli model of the mask that shares its row factors

      Metrics: mse and mae on the test ratings.
      """;

  private Coat() {}

  /** Returns the study, reading the folder coat under a data folder. */
  public static Study<?> study(Path data) {
    Table propensities =
        RealData.file(data, "coat", "propensities").header(true).rowNames(true).matrix().table();
    Table train = onGrid(RealData.file(data, "coat", "train").triples().table(), propensities);
    Table test = onGrid(RealData.file(data, "coat", "test").triples().table(), propensities);
    return Study.<Table>of(DESCRIPTION)
        .setting("coat", random -> train)
        .method("unweighted", (y, seed) -> errors(test, RatingFits.plain(y, seed)))
        .method("estimated", (y, seed) -> errors(test, RatingFits.estimated(y, seed)))
        .method(
            "collectors",
            (y, seed) ->
                errors(test, RatingFits.weighted(y, Propensities.given(y, propensities), seed)))
        .method("shared-mask", (y, seed) -> errors(test, RatingFits.sharedMask(y, seed)));
  }

  private static Table onGrid(Table ratings, Table grid) {
    int[] rows = ratings.rowNames().stream().mapToInt(grid.rowNames()::indexOf).toArray();
    int[] columns = ratings.columnNames().stream().mapToInt(grid.columnNames()::indexOf).toArray();
    TableBuilder placed = grid.blank();
    ratings.forEach((i, j, value) -> placed.add(rows[i], columns[j], value));
    return placed.build();
  }

  private static Map<String, Double> errors(Table test, DMatrixRMaj predicted) {
    double[] sums = new double[2];
    test.forEach(
        (i, j, value) -> {
          sums[0] += Math.pow(value - predicted.get(i, j), 2);
          sums[1] += Math.abs(value - predicted.get(i, j));
        });
    return Map.of("mse", sums[0] / test.observations(), "mae", sums[1] / test.observations());
  }
}
