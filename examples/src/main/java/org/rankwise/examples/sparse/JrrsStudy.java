package org.rankwise.examples.sparse;

import java.util.Comparator;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.model.Model;
import org.rankwise.recipe.Recipe;
import org.rankwise.recipe.SparseRegression;
import org.rankwise.study.Study;

/** Bunea, She and Wegkamp (2012): Tables 2 and 3. */
public final class JrrsStudy {
  private static final int RELEVANT = 15;
  private static final int LAMBDAS = 40;

  private static final String DESIGN =
      """
      Bunea, She and Wegkamp's simulation: 15 relevant predictors and unit noise, which is known.
      tall: 100 rows, 25 predictors, 25 responses, rank 5. wide: 30, 100, 10, rank 2. The number in a
      setting's name is the signal's strength.
      The paper tunes on 10000 further rows. So rank-first, rows-first, group-lasso (refitted) and
      rrr take the candidate with the least true error, while the -cv methods tune as a user's would.
      together uses its criterion with the constant 3, and together-1.5 with 1.5.
      Metrics are those of sparse-rrr. The published mse is a trimmed mean.
      """;

  private JrrsStudy() {}

  /** Returns the study. */
  public static Study<?> study() {
    return Study.<SparseSample>of(DESIGN)
        .setting("tall-0.2", design(100, 25, 25, 5, 0.2))
        .setting("tall-0.4", design(100, 25, 25, 5, 0.4))
        .setting("wide-0.5", design(30, 100, 10, 2, 0.5))
        .method("rank-first", (data, seed) -> best(data, path(SparseRegression.jrrs(), data)))
        .method(
            "rows-first", (data, seed) -> best(data, path(SparseRegression.jrrsRowsFirst(), data)))
        .method(
            "group-lasso",
            (data, seed) -> best(data, path(SparseRegression.jrrs().rank(data.y().numCols), data)))
        .method(
            "rrr",
            (data, seed) ->
                best(
                    data,
                    IntStream.rangeClosed(0, data.y().numCols)
                        .mapToObj(SparseRegression.rrr()::rank)))
        .method("together", selfTuned(SparseRegression.jrrsTogether()))
        .method("together-1.5", selfTuned(SparseRegression.jrrsTogether(1.5)))
        .method("rank-first-cv", selfTuned(SparseRegression.jrrs()))
        .method("rows-first-cv", selfTuned(SparseRegression.jrrsRowsFirst()))
        .published("tall-0.2", "rank-first", "mse", 0.083)
        .published("tall-0.2", "group-lasso", "mse", 0.181)
        .published("tall-0.2", "rrr", "mse", 0.119)
        .published("tall-0.2", "together", "mse", 0.083)
        .published("tall-0.4", "rank-first", "mse", 0.081)
        .published("tall-0.4", "together", "mse", 0.080)
        .published("tall-0.4", "rows-first", "mse", 0.081)
        .published("wide-0.5", "rank-first", "mse", 1.38)
        .published("wide-0.5", "rank-first", "sensitivity", 0.64)
        .published("wide-0.5", "rank-first", "specificity", 0.90)
        .published("wide-0.5", "group-lasso", "mse", 2.06)
        .published("wide-0.5", "rrr", "mse", 4.85);
  }

  private static Study.Design<SparseSample> design(
      int rows, int predictors, int responses, int rank, double strength) {
    return random ->
        SparseSample.autoregressive(
            rows,
            predictors,
            responses,
            0.1,
            Simulate.factorProduct(RELEVANT, responses, rank, strength, random),
            random);
  }

  private static Study.Method<SparseSample> selfTuned(Recipe recipe) {
    return (data, seed) -> best(data, Stream.of(recipe.seed(seed).threads(1)));
  }

  /** Returns the recipe at lambdas from the largest |x_j'Y| down to a fiftieth of it. */
  private static Stream<Recipe> path(Recipe recipe, SparseSample data) {
    DMatrixRMaj squares = CommonOps_DDRM.multTransA(data.x(), data.y(), null);
    CommonOps_DDRM.elementMult(squares, squares);
    double largest = Math.sqrt(CommonOps_DDRM.elementMax(CommonOps_DDRM.sumRows(squares, null)));
    return IntStream.rangeClosed(1, LAMBDAS)
        .mapToObj(k -> recipe.lambda(largest * Math.pow(0.02, (double) k / LAMBDAS)));
  }

  private static Map<String, Double> best(SparseSample data, Stream<Recipe> candidates) {
    Model model = data.model().likelihood(Likelihoods.gaussian(Noise.known(1)));
    return data.score(
        candidates
            .map(recipe -> recipe.fit(model))
            .min(Comparator.comparingDouble(data::error))
            .orElseThrow());
  }
}
