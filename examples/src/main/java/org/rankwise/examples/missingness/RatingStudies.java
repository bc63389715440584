package org.rankwise.examples.missingness;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.missingness.OneBitCompletion;
import org.rankwise.missingness.Propensities;
import org.rankwise.mode.PosteriorMode;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.recipe.Recipe;
import org.rankwise.study.Study;

/** Ma and Chen's simulations: how well propensities are estimated, and what weighting gains. */
public final class RatingStudies {
  private static final String DESIGNS =
      """
      200 x 300 ratings from 1 to 5. In movie-lover two kinds of viewer mostly rate what they like.
      In user-item the chance of a rating is logistic in features that have no bearing on it.
      """;

  private static final String PROPENSITIES =
      DESIGNS
          + """

      Methods:
        one-bit      1bitMC with an offset, and the radius chosen from held-out cells
        plain-TAU    the paper's 1bitMC at that radius; plain chooses it
        modified     the paper's modified link, with the radius chosen
        logistic     regression on the features; those of movie-lover are noise
        naive-bayes  from a uniform sample of 5% of the cells
        known        the true propensities

      Metrics:
        mse, mae     errors of the propensities, over all cells
        observed, ips, snips   estimates of the mean rating
        bias-removed the share of the observed mean's error that snips removes
      """;

  private static final String COMPLETION =
      DESIGNS
          + """

      Methods:
        soft         soft-impute without levels, at lambda 10 (movie-lover) or 20
        soft-weighted the same with the paper's 1bitMC at radius 2 (movie-lover) or 0.5
        gibbs        the ratings model: one chain of 300 draws
        gibbs-weighted the same with the default estimated weights
        shared-mask  the same with a Bernoulli model of the mask that shares its row factors

      Metric: mse, of the predictions cut to the scale, against the signal over all cells.
      """;

  private RatingStudies() {}

  private static Study<RatingSample> designs(String description) {
    return Study.<RatingSample>of(description)
        .setting("movie-lover", RatingSample.movieLover()::simulate)
        .setting("user-item", RatingSample.userItem()::simulate);
  }

  /** Returns the study of Table 1. */
  public static Study<?> propensities() {
    Study<RatingSample> study =
        designs(PROPENSITIES)
            .method("one-bit", oneBit(OneBitCompletion.withOffset()))
            .method("plain", oneBit(OneBitCompletion.plain()));
    for (String radius : List.of("0.5", "1", "2")) {
      study =
          study.method(
              "plain-" + radius,
              oneBit(OneBitCompletion.plain().radius(Double.parseDouble(radius))));
    }
    return study
        .method("modified", oneBit(OneBitCompletion.modified()))
        .method(
            "logistic",
            (data, seed) ->
                score(
                    data,
                    Propensities.logistic(
                        data.observed(),
                        Table.of(data.truth().rowFeatures()),
                        Table.of(data.truth().columnFeatures()))))
        .method(
            "naive-bayes",
            (data, seed) -> score(data, Propensities.naiveBayes(data.observed(), data.uniform())))
        .method(
            "known",
            (data, seed) ->
                score(
                    data,
                    Propensities.given(data.observed(), Table.of(data.truth().propensities()))))
        .published("movie-lover", "plain-2", "mse", 0.0520)
        .published("movie-lover", "plain-2", "mae", 0.1724)
        .published("user-item", "plain-0.5", "mse", 0.0119)
        .published("user-item", "plain-0.5", "mae", 0.0881)
        .published("user-item", "logistic", "mse", 0.0002)
        .published("user-item", "logistic", "mae", 0.0105);
  }

  /** Returns the study of Table 2. */
  public static Study<?> completion() {
    return designs(COMPLETION)
        .method("soft", (data, seed) -> soft(data, bare(data)))
        .method(
            "soft-weighted",
            (data, seed) ->
                soft(
                    data,
                    bare(data)
                        .weights(
                            OneBitCompletion.plain()
                                .radius(data.truth().radius())
                                .fit(data.observed())
                                .weights())))
        .method("gibbs", (data, seed) -> error(data, RatingFits.plain(data.observed(), seed)))
        .method(
            "gibbs-weighted",
            (data, seed) -> error(data, RatingFits.estimated(data.observed(), seed)))
        .method(
            "shared-mask",
            (data, seed) -> error(data, RatingFits.sharedMask(data.observed(), seed)))
        .published("movie-lover", "soft", "mse", 0.374)
        .published("movie-lover", "soft-weighted", "mse", 0.412)
        .published("user-item", "soft-weighted", "mse", 0.588);
  }

  private static Study.Method<RatingSample> oneBit(OneBitCompletion estimator) {
    return (data, seed) -> score(data, estimator.seed(seed).fit(data.observed()));
  }

  private static Map<String, Double> score(RatingSample data, Propensities fit) {
    double[] errors =
        CommonOps_DDRM.subtract(fit.table().toMatrix(), data.truth().propensities(), null).data;
    double truth = StatUtils.mean(data.complete().data);
    double observed = RatingSample.observedMean(data.observed());
    double snips = fit.snips((i, j, value) -> value);
    Map<String, Double> scores =
        new HashMap<>(
            Map.of(
                "mse",
                StatUtils.sumSq(errors) / errors.length,
                "mae",
                Arrays.stream(errors).map(Math::abs).sum() / errors.length,
                "observed",
                observed,
                "ips",
                fit.ips((i, j, value) -> value),
                "snips",
                snips));
    // Where the observed mean is unbiased the share is a ratio of noise.
    if (Math.abs(observed - truth) > 0.1) {
      scores.put("bias-removed", 1 - Math.abs((snips - truth) / (observed - truth)));
    }
    return scores;
  }

  private static Model bare(RatingSample data) {
    return Fits.lowRank(data.observed()).scaling(Scaling.NONE);
  }

  private static Map<String, Double> soft(RatingSample data, Model model) {
    return error(
        data,
        Recipe.softImpute()
            .lambda(data.truth().lambda())
            .solver(PosteriorMode.solver().tolerance(1e-4))
            .fit(model)
            .fitted()
            .mean());
  }

  private static Map<String, Double> error(RatingSample data, DMatrixRMaj predicted) {
    DMatrixRMaj cut = predicted.createLike();
    Arrays.setAll(cut.data, k -> RatingSample.onScale(predicted.data[k]));
    return Map.of("mse", Scores.squaredError(cut, data.truth().signal()));
  }
}
