package org.rankwise.examples.effects;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.debiased.AlphaTests;
import org.rankwise.debiased.BlockMeans;
import org.rankwise.debiased.Debiased;
import org.rankwise.debiased.DebiasedFit;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.fit.Estimates;
import org.rankwise.study.Study;

/** Choi and Kwon: Tables 1 to 4, and the alpha test, which they do not simulate. */
public final class DebiasedStudies {
  private static final String MATRICES =
      """
      Choi and Kwon's simulations, 200 x 200 unless the name says otherwise, with unit noise and \
      each row seen with a probability between 0.3 and 0.7. factor has rank 2; sine and poly are \
      series near rank 1. In effects-2 and effects-3 that probability is of treatment, and the \
      truth is its effect. lambda and the rank are chosen from the data. Metrics: the root mean \
      squared error of the estimate and of the pilot, and the 95% coverage over all cells, row \
      means and column means, of the mean of a 5 x 20 block, and of the grand mean.
      """;

  private static final String ALPHAS =
      """
      Returns of N assets over T periods, named N x T, of which about half are seen: two factors \
      with premia of 0.5, loadings N(1, 0.25), unit noise, and in a tenth of the assets an alpha of \
      0.5 (500x100) or 1 (200x60). Methods: the default test and the published one. Metrics: the 95% coverage of alpha, \
      and the share of false discoveries (fdr) and the power at a nominal rate of 5%.
      """;

  private static final double LEVEL = 0.95;
  private static final double RATE = 0.05;
  private static final int SIZE = 200;
  private static final String METHOD = "debiased";

  private DebiasedStudies() {}

  /** Returns the study of errors and coverage. */
  public static Study<PanelSample> intervals() {
    return Study.<PanelSample>of(MATRICES)
        .setting("factor", random -> PanelSample.factor(SIZE, SIZE, random))
        .setting("factor-200x100", random -> PanelSample.factor(SIZE, 100, random))
        .setting("factor-100x200", random -> PanelSample.factor(100, SIZE, random))
        .setting("factor-50x40", random -> PanelSample.factor(50, 40, random))
        .setting("sine", random -> PanelSample.series(SIZE, (x, r) -> Math.sin(r * x), random))
        .setting("poly", random -> PanelSample.series(SIZE, Math::pow, random))
        .setting("effects-2", random -> PanelSample.effects(SIZE, 2, random))
        .setting("effects-3", random -> PanelSample.effects(SIZE, 3, random))
        .method(METHOD, DebiasedStudies::scoreIntervals)
        .published("factor", METHOD, "error", 0.2054)
        .published("sine", METHOD, "error", 0.1503)
        .published("poly", METHOD, "error", 0.1464)
        .published("factor-200x100", METHOD, "error", 0.2577)
        .published("factor-100x200", METHOD, "error", 0.2542)
        .published("factor", METHOD, "pilot-error", 0.3982)
        .published("sine", METHOD, "pilot-error", 0.2780)
        .published("sine", METHOD, "cell-coverage", 0.950)
        .published("poly", METHOD, "cell-coverage", 0.961)
        .published("poly", METHOD, "column-coverage", 0.925)
        .published("poly", METHOD, "row-coverage", 0.959)
        .published("effects-2", METHOD, "cell-coverage", 0.953)
        .published("effects-3", METHOD, "cell-coverage", 0.957);
  }

  /** Returns the study of the alpha test. */
  public static Study<PanelSample> alphas() {
    return Study.<PanelSample>of(ALPHAS)
        .setting("500x100", random -> PanelSample.returns(500, 100, 0.5, random))
        .setting("200x60", random -> PanelSample.returns(200, 60, 1, random))
        .method(
            "default",
            (data, seed) -> score(Debiased.estimator().seed(seed).alphas(data.data()), data))
        .method(
            "published",
            (data, seed) ->
                score(Debiased.estimator().seed(seed).publishedAlphas(data.data()), data));
  }

  private static Map<String, Double> scoreIntervals(PanelSample sample, long seed) {
    Debiased estimator = Debiased.estimator().seed(seed);
    DMatrixRMaj truth = sample.truth();
    if (sample.treated().isPresent()) {
      return scoreMeans(estimator.effects(sample.data(), sample.treated().get()), truth);
    }
    DebiasedFit fit = estimator.fit(sample.data());
    Map<String, Double> scores = scoreMeans(fit, truth);
    scores.put("pilot-error", error(fit.pilot().fitted(), truth));
    scores.put("rank", fit.tuning().get("rank"));
    scores.put("lambda", fit.tuning().get("lambda"));
    return scores;
  }

  private static Map<String, Double> scoreMeans(BlockMeans means, DMatrixRMaj truth) {
    int rows = truth.numRows;
    int columns = truth.numCols;
    double[] rowSums = CommonOps_DDRM.sumRows(truth, null).data;
    double[] columnSums = CommonOps_DDRM.sumCols(truth, null).data;
    Estimates cells = means.cells();
    Map<String, Double> scores = new HashMap<>();
    scores.put("error", error(cells, truth));
    scores.put("cell-coverage", Scores.coverage(cells, truth));
    scores.put("row-coverage", share(rows, i -> means.row(i, LEVEL).covers(rowSums[i] / columns)));
    scores.put(
        "column-coverage",
        share(columns, t -> means.column(t, LEVEL).covers(columnSums[t] / rows)));
    scores.put("block-coverage", share(rows / 5, k -> covers(means, truth, 5 * k, 5, 20)));
    scores.put("grand-coverage", covers(means, truth, 0, rows, columns) ? 1.0 : 0);
    return scores;
  }

  private static boolean covers(
      BlockMeans means, DMatrixRMaj truth, int top, int height, int width) {
    double sum =
        CommonOps_DDRM.elementSum(CommonOps_DDRM.extract(truth, top, top + height, 0, width));
    return means
        .block(
            IntStream.range(top, top + height).toArray(),
            IntStream.range(0, width).toArray(),
            LEVEL)
        .covers(sum / height / width);
  }

  private static Map<String, Double> score(AlphaTests tests, PanelSample sample) {
    double[] truth = sample.truth().data;
    Map<String, Double> scores = new HashMap<>();
    scores.put("coverage", share(truth.length, i -> tests.alpha(i, LEVEL).covers(truth[i])));
    scores.put("rank", (double) tests.rank());
    double real = Arrays.stream(truth).filter(alpha -> alpha != 0).count();
    for (AlphaTests.Alternative alternative : AlphaTests.Alternative.values()) {
      int[] found = tests.discoveries(alternative, RATE);
      double wrong = Arrays.stream(found).filter(i -> truth[i] == 0).count();
      String name = alternative.name().toLowerCase(Locale.ROOT).replace('_', '-');
      scores.put("fdr-" + name, wrong / Math.max(1, found.length));
      scores.put("power-" + name, (found.length - wrong) / real);
    }
    return scores;
  }

  private static double error(Estimates found, DMatrixRMaj truth) {
    return Scores.rootMeanSquare(CommonOps_DDRM.subtract(found.mean(), truth, null));
  }

  private static double share(int count, IntPredicate holds) {
    return (double) IntStream.range(0, count).filter(holds).count() / count;
  }
}
