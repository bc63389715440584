package org.rankwise.recipe;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.rankwise.core.check.Checks;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.mode.Estimate;
import org.rankwise.mode.lasso.Criterion;
import org.rankwise.mode.lasso.Penalties;
import org.rankwise.mode.lasso.ReducedRank;
import org.rankwise.mode.lasso.Regression;
import org.rankwise.mode.lasso.Solution;
import org.rankwise.mode.tuning.CrossValidation;
import org.rankwise.mode.tuning.Subsamples;
import org.rankwise.recipe.RobustAndRank.Selector;
import org.rankwise.recipe.support.RegressionRun;

/**
 * The adaptive nuclear norm, which takes each singular value d of the least-squares fit to d - t^3
 * / d^2 or to zero, and the rules that choose its threshold t. The penalty lambda is t^3.
 */
record RankSelection(RegressionRun run, Selector selector) {
  private static final int THRESHOLDS = 100;
  private static final int SUBSAMPLES = 100;

  /** The least threshold, as a share of the largest, for data that have no noise. */
  private static final double LEAST_SHARE = 1e-8;

  Estimate fit() {
    if (!run.data().isComplete()) {
      throw new BadInputException(
          "stars needs complete responses, since filled holes would make any rank look stable. Use rrr, nuclear, robust or gibbs.");
    }
    double[] values = values();
    int cap = run.rank().orElse(values.length);
    double threshold;
    if (run.lambda().isPresent()) {
      threshold = Math.cbrt(run.lambda().getAsDouble());
    } else {
      threshold = run.rank().isPresent() || values.length == 0 ? leaving(cap) : chosen();
    }
    double[] kept = shrunk(Arrays.copyOf(values, Math.min(cap, values.length)), threshold);
    double lambda = Math.pow(threshold, 3);
    run.log().tuned("lambda", lambda);
    run.log().tuned("rank", kept.length);
    double penalty =
        IntStream.range(0, kept.length)
            .mapToDouble(k -> lambda * kept[k] / (values[k] * values[k]))
            .sum();
    return run.finish(solution(run.data(), kept), penalty);
  }

  private double chosen() {
    Regression data = run.data();
    if (selector == Selector.STABILITY) {
      return stable();
    }
    if (residualFreedom() == 0 && selector != Selector.CV) {
      run.log()
          .warn(
              "The predictors span all the rows, where a criterion favours too high a rank. Choose it by stability or by cross-validation.");
    }
    double[] grid =
        fallingGrid(
            values()[0],
            residualFreedom() == 0 ? values()[values().length - 1] : amidNoise(data.rows()));
    if (selector == Selector.CV) {
      CrossValidation.Errors errors =
          run.validation()
              .errors(
                  THRESHOLDS,
                  THRESHOLDS,
                  fold -> k -> solution(fold, shrunk(fold.reducedRank().values(), grid[k])));
      return grid[run.choose("threshold", grid, errors)];
    }
    double unexplained = leastSquares();
    List<Double> scores =
        Arrays.stream(grid).mapToObj(t -> score(shrunk(values(), t), unexplained)).toList();
    return grid[run.choose("threshold", selector.name(), grid, scores)];
  }

  private double score(double[] kept, double unexplained) {
    Regression data = run.data();
    double[] values = values();
    double lost =
        IntStream.range(0, values.length)
            .mapToDouble(k -> Math.pow(values[k] - (k < kept.length ? kept[k] : 0), 2))
            .sum();
    return Criterion.valueOf(selector.name())
        .score(
            unexplained + lost,
            Criterion.lowRankFreedom(span(), data.responses(), kept.length),
            data.cells(),
            (double) data.predictors() * data.responses());
  }

  /** Returns the least threshold at which all subsamples have the same rank. */
  private double stable() {
    Regression data = run.data();
    int size = Checks.atLeast("The number of rows for stars", 4, data.rows()) * 7 / 10;
    List<double[]> spectra =
        new Subsamples(SUBSAMPLES, size, run.options().seed(), run.options().threads())
            .map(
                Regression.of(data.spectrum().rotated(), data.y(), data.hasIntercept()),
                subset -> {
                  run.accuracy().checkCancelled();
                  return subset.reducedRank().values();
                });
    double[] smallest =
        spectra.stream().mapToDouble(d -> d.length == 0 ? 0 : d[d.length - 1]).toArray();
    // At the top of the grid every subsample has rank zero, so some threshold is always stable.
    double top = spectra.stream().flatMapToDouble(Arrays::stream).reduce(values()[0], Math::max);
    double[] falling =
        fallingGrid(
            top, residualFreedom() == 0 ? StatUtils.percentile(smallest, 50) : amidNoise(size));
    double[] grid =
        IntStream.range(0, THRESHOLDS).mapToDouble(k -> falling[THRESHOLDS - 1 - k]).toArray();
    List<int[]> ranks =
        Arrays.stream(grid)
            .mapToObj(t -> spectra.stream().mapToInt(d -> shrunk(d, t).length).toArray())
            .toList();
    List<Double> instability = ranks.stream().map(Subsamples::instability).toList();
    int best = run.choose("threshold", "variance of the subsamples' ranks", grid, instability);
    int common = ranks.get(best)[0];
    run.log().tuned("subsample_rank", common);

    if (size < span()) {
      run.log()
          .warn(
              "A subsample has fewer rows than the predictors' rank, so the fit is given the subsamples' own rank.");
      return Math.max(grid[best], leaving(common));
    }
    return grid[best];
  }

  /** Returns the typical singular value of projected noise. Far below it every rank is full. */
  private double amidNoise(int rows) {
    int responses = run.data().responses();
    double variance = leastSquares() / responses / residualFreedom();
    return Math.sqrt(variance * Math.max(Math.min(span(), rows), responses));
  }

  private double[] fallingGrid(double largest, double least) {
    return Penalties.grid(largest, Math.max(LEAST_SHARE, Math.min(1, least / largest)), THRESHOLDS);
  }

  /** Returns the least threshold that leaves at most this rank. */
  private double leaving(int rank) {
    return rank < values().length ? values()[rank] : 0;
  }

  private static double[] shrunk(double[] values, double threshold) {
    return Arrays.stream(values)
        .filter(d -> d > threshold)
        .map(d -> d - d * Math.pow(threshold / d, 3))
        .toArray();
  }

  private static Solution solution(Regression data, double[] kept) {
    ReducedRank fits = data.reducedRank();
    Solution whole = fits.at(kept.length);
    double[] shares =
        IntStream.range(0, kept.length).mapToDouble(k -> kept[k] / fits.values()[k]).toArray();
    return whole.with(Matrices.scaleColumns(whole.left(), shares), whole.right());
  }

  private double leastSquares() {
    return run.data().residualSquares(run.data().reducedRank().at(values().length));
  }

  private int residualFreedom() {
    return Math.max(0, run.data().rows() - span() - (run.data().hasIntercept() ? 1 : 0));
  }

  private int span() {
    return run.data().spectrum().squares().length;
  }

  private double[] values() {
    return run.data().reducedRank().values();
  }
}
