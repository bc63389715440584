package org.rankwise.recipe.rowsparse;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.ReducedRank;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.RowSparse;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.RisingRanks;
import org.rankwise.recipe.support.RegressionRun;

/**
 * Chen and Huang's sparse reduced-rank regression: minimises |Y - X C|^2 + lambda sum of w_j |C_j|
 * under a limit on the rank. There is no 1/2, so the group lasso's thresholds are lambda w_j / 2.
 */
public final class Srrr {
  private static final double[] GAMMAS = {0.5, 1, 2, 4, 8};
  private static final double USUAL_GAMMA = 2;
  private static final double ADAPTIVE_SPAN = 1e-4;

  /** The ranks are left after this many in a row have failed to lower the error. */
  private static final int RANK_PATIENCE = 2;

  private final RegressionRun run;
  private final Regression data;

  /** Gives the weights of the whole data, or of a fold from its own rows, at a rank. */
  private interface Weights {
    double[] of(Regression sample, int rank);
  }

  public Srrr(RegressionRun run) {
    this.run = run;
    data = run.data();
  }

  public Estimate plain() {
    Weights equal = (sample, rank) -> Penalties.equalWeights(sample.predictors());
    IntFunction<PenaltySearch> searches = searches(equal, PenaltySearch.SPAN);
    int rank = run.rank().orElseGet(() -> bestRank(searches));
    return finish(rank, run.lambda().orElseGet(() -> searches.apply(rank).chosen(run)), equal);
  }

  /** Uses w_j = |row j of a pilot|^-gamma. The rank is chosen first, and then gamma. */
  public Estimate adaptive(OptionalDouble fixedGamma) {
    int folds = run.options().folds();
    boolean narrow = data.rows() * (folds - 1.0) / folds > data.predictors() + 1;
    Weights sizes;
    int rank;
    if (narrow) {
      sizes = (sample, r) -> Rows.norms(ReducedRank.fit(sample, r, run.accuracy()).left());
      rank =
          run.rank()
              .orElseGet(
                  () ->
                      bestRank(
                          searches(powered(sizes, fixedGamma.orElse(USUAL_GAMMA)), ADAPTIVE_SPAN)));
    } else {
      // The pilot's penalty is on another scale, so a fixed lambda does not apply to it.
      IntFunction<PenaltySearch> pilots =
          searches(
              (sample, r) -> Penalties.equalWeights(sample.predictors()),
              PenaltySearch.SPAN,
              OptionalDouble.empty());
      rank = run.rank().orElseGet(() -> bestRank(pilots));
      double perCell = pilots.apply(rank).best() / data.cells();
      Map<Regression, double[]> known = new ConcurrentHashMap<>();
      sizes =
          (sample, r) ->
              known.computeIfAbsent(sample, any -> pilotSizes(sample, r, perCell * sample.cells()));
    }
    // One lambda means different things under different gammas.
    if (run.lambda().isPresent()) {
      double gamma = fixedGamma.orElse(USUAL_GAMMA);
      run.log().tuned("gamma", gamma);
      return finish(rank, run.lambda().getAsDouble(), powered(sizes, gamma));
    }
    double[] gammas = fixedGamma.isPresent() ? fixedGamma.stream().toArray() : GAMMAS;
    List<PenaltySearch> searches =
        Arrays.stream(gammas)
            .mapToObj(gamma -> searches(powered(sizes, gamma), ADAPTIVE_SPAN).apply(rank))
            .toList();
    int best = choose("gamma", gammas, searches);
    run.log().tuned("gamma", gammas[best]);
    return finish(rank, searches.get(best).chosen(run), powered(sizes, gammas[best]));
  }

  private double[] pilotSizes(Regression sample, int rank, double lambda) {
    double[] thresholds =
        Penalties.thresholds(lambda / 2, Penalties.equalWeights(sample.predictors()));
    return Rows.norms(RowSparse.fit(sample, rank, thresholds, run.rough()).left());
  }

  private static Weights powered(Weights sizes, double gamma) {
    return (sample, rank) -> Penalties.adaptiveWeights(sizes.of(sample, rank), gamma);
  }

  private IntFunction<PenaltySearch> searches(Weights weights, double span) {
    return searches(weights, span, run.lambda());
  }

  /** Returns the search over lambda at each rank, made once and on request. */
  private IntFunction<PenaltySearch> searches(Weights weights, double span, OptionalDouble fixed) {
    Map<Integer, PenaltySearch> made = new HashMap<>();
    return rank ->
        made.computeIfAbsent(
            rank,
            any ->
                new PenaltySearch(
                    run,
                    rank == 0 ? OptionalDouble.of(fixed.orElse(0)) : fixed,
                    2 * Penalties.largest(data.cross(), weights.of(data, rank)),
                    span,
                    fold -> {
                      DoubleFunction<Solution> path =
                          RowSparse.path(fold, rank, weights.of(fold, rank), run.rough());
                      return lambda -> path.apply(lambda / 2);
                    }));
  }

  private int bestRank(IntFunction<PenaltySearch> searches) {
    int limit = Math.min(data.rows(), Math.min(data.predictors(), data.responses()));
    List<Double> errors =
        RisingRanks.scores(
            0,
            limit,
            RANK_PATIENCE,
            rank -> searches.apply(rank).leastError(),
            run.accuracy().progress());
    return run.choose(
        "rank",
        IntStream.rangeClosed(0, limit).asDoubleStream().toArray(),
        new CrossValidation.Errors(errors));
  }

  private int choose(String parameter, double[] candidates, List<PenaltySearch> searches) {
    List<Double> errors = searches.stream().map(PenaltySearch::leastError).toList();
    return run.choose(parameter, candidates, new CrossValidation.Errors(errors));
  }

  private Estimate finish(int rank, double lambda, Weights weights) {
    double[] thresholds = Penalties.thresholds(lambda / 2, weights.of(data, rank));
    Solution fit = RowSparse.fit(data, rank, thresholds, run.accuracy());
    run.log().tuned("rank", rank);
    run.log().tuned("lambda", lambda);
    run.listSelected(fit);
    return run.finish(fit, Penalties.value(thresholds, fit.left()));
  }
}
