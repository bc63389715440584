package org.rankwise.recipe.rowsparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Accuracy;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.RankRule;
import org.rankwise.mode.lasso.ReducedRank;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.RowSparse;
import org.rankwise.mode.lasso.Rows;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.RisingRanks;
import org.rankwise.recipe.support.RegressionRun;

/**
 * The three procedures of Bunea, She and Wegkamp. Each lets the group lasso, |Y - X C|^2 / 2 +
 * lambda sum of |C_j|, choose the predictors, and then fits reduced-rank regression on those alone.
 */
public final class JointSelection {
  /** The ranks are left after this many in a row have failed to lower the criterion. */
  private static final int RANK_PATIENCE = 3;

  private final RegressionRun run;
  private final Regression data;
  private final double[] weights;
  private final double largest;

  public JointSelection(RegressionRun run) {
    this.run = run;
    data = run.data();
    weights = Penalties.equalWeights(data.predictors());
    largest = Penalties.largest(data.cross(), weights);
  }

  /** Method 1: the rank by the rank selection criterion, then the predictors under that limit. */
  public Estimate rankFirst() {
    int rank = run.rankByRule();
    return validated(rank, selected -> rank);
  }

  /** Method 3: the predictors with no limit on the rank, then the rank by the criterion. */
  public Estimate rowsFirst() {
    return validated(data.responses(), this::rankOf);
  }

  /** Method 2: the rank and lambda together, by the least penalised sum of squares. */
  public Estimate together(double constant) {
    double sd = run.prepared().knownNoise().orElseGet(() -> RankRule.noise(data, run.accuracy()));
    double price = constant * sd * sd;
    double[] lambdas =
        run.lambda().isPresent()
            ? run.lambda().stream().toArray()
            : Penalties.grid(
                largest, PenaltySearch.SPAN * PenaltySearch.SPAN, 2 * PenaltySearch.STEPS - 1);
    int first = run.rank().orElse(0);
    int last = run.rank().orElse(data.reducedRank().values().length);
    List<List<Double>> scores = new ArrayList<>();
    List<Double> least =
        RisingRanks.scores(
            first,
            last,
            RANK_PATIENCE,
            k -> {
              scores.add(scores(k, lambdas, price));
              return Collections.min(scores.get(k - first));
            });
    String criterion = "penalised sum of squares";
    int best =
        run.choose(
            "rank",
            criterion,
            IntStream.rangeClosed(first, last).asDoubleStream().toArray(),
            least);
    int chosen = run.choose("lambda", criterion, lambdas, scores.get(best));
    int rank = run.rank().orElseGet(() -> run.doubted(best));
    // The same warm path leads to the same predictors, which a cold start might not.
    DoubleFunction<Solution> path = RowSparse.path(data, rank, weights, run.rough());
    Solution selection = path.apply(lambdas[0]);
    for (int k = 1; k <= chosen; k++) {
      selection = path.apply(lambdas[k]);
    }
    run.log().tuned("noise_sd", sd);
    return finish(lambdas[chosen], selection, selected -> rank);
  }

  /**
   * Scores RSS + price x rank (2 q + J log(2 e) + J log(e p / J)) for J predictors, along a path.
   */
  private List<Double> scores(int rank, double[] lambdas, double price) {
    DoubleFunction<Solution> path = refittedPath(data, rank, selected -> rank);
    List<Double> scores = new ArrayList<>();
    for (double lambda : lambdas) {
      Solution fit = path.apply(lambda);
      int rows = fit.support().length;
      double size =
          rows == 0
              ? 0
              : 2 * data.responses() + rows * (2 + Math.log(2.0 * data.predictors() / rows));
      double penalty = price * fit.right().numCols * size;
      scores.add(data.residualSquares(fit) + penalty);
      if (rank == 0
          || penalty > Collections.min(scores)
          || rows >= Math.min(data.predictors(), data.rows())) {
        break;
      }
    }
    return scores;
  }

  private Estimate validated(int limit, ToIntFunction<Regression> rank) {
    double lambda =
        run.lambda()
            .orElseGet(
                () ->
                    new PenaltySearch(
                            run,
                            run.lambda(),
                            largest,
                            PenaltySearch.SPAN,
                            fold -> refittedPath(fold, limit, rank))
                        .chosen(run));
    return finish(
        lambda,
        RowSparse.fit(data, limit, Penalties.thresholds(lambda, weights), run.accuracy()),
        rank);
  }

  private DoubleFunction<Solution> refittedPath(
      Regression sample, int limit, ToIntFunction<Regression> rank) {
    DoubleFunction<Solution> path = RowSparse.path(sample, limit, weights, run.rough());
    Map<List<Integer>, Solution> refits = new HashMap<>();
    return lambda -> {
      int[] support = path.apply(lambda).support();
      return refits.computeIfAbsent(
          Arrays.stream(support).boxed().toList(),
          any -> refit(sample, support, rank, run.rough()));
    };
  }

  private static Solution refit(
      Regression sample, int[] support, ToIntFunction<Regression> rank, Accuracy accuracy) {
    if (support.length == 0) {
      return Solution.zero(sample.predictors(), sample.responses());
    }
    Regression selected = sample.onPredictors(support);
    Solution fit = ReducedRank.fit(selected, rank.applyAsInt(selected), accuracy);
    return fit.with(Rows.scatter(fit.left(), support, sample.predictors()), fit.right());
  }

  private int rankOf(Regression sample) {
    return run.rank()
        .orElseGet(() -> RankRule.select(sample, run.prepared().knownNoise(), run.accuracy()));
  }

  private Estimate finish(double lambda, Solution selection, ToIntFunction<Regression> rank) {
    Solution fit = refit(data, selection.support(), rank, run.accuracy()).after(selection);
    run.log().tuned("rank", run.rank().orElse(fit.right().numCols));
    run.log().tuned("lambda", lambda);
    run.listSelected(fit);
    return run.finish(fit, 0);
  }
}
