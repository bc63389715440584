package org.rankwise.examples.missingness;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.Table;
import org.rankwise.examples.simulation.Fits;
import org.rankwise.examples.simulation.Scores;
import org.rankwise.examples.simulation.Simulate;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Fit;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.LinkLikelihood;
import org.rankwise.mcmc.Mcmc;
import org.rankwise.model.Models;
import org.rankwise.recipe.Recipe;
import org.rankwise.study.Study;

/** Binary and count tables under their own likelihood, against a Gaussian fit. */
public final class DiscreteStudies {
  private static final int ROWS = 150;
  private static final int COLUMNS = 30;

  private static final String DESIGN =
      """
      A 150 x 30 table whose link is a normal level per column plus a signal of rank 3. A fifth of
      the cells is hidden. Each sampler is one chain of 500 draws.
      """;

  private static final String BINARY =
      DESIGN
          + """
      The signal has an sd of 2 logits; the levels average 0 (balanced) or -3 (rare).

      Methods:
        bernoulli, bernoulli-map   the default model under that likelihood, by Gibbs and by MAP
        gaussian-CLIP  the Gaussian model, with its predictions cut to [CLIP, 1 - CLIP]
        truth        the true probabilities

      Metrics, on the hidden cells: log-loss and brier.
      """;

  private static final String COUNTS =
      DESIGN
          + """
      The signal has an sd of 0.8 and the levels average 1.5. The dispersion is 0 (poisson) or 0.4.

      Methods: the default model under the poisson, negative-binomial and gaussian likelihoods.

      Metrics, on the hidden cells:
        deviance     the mean Poisson deviance of the true expectations from the predicted ones
        coverage     of 90% intervals; ends that are whole numbers make it a little more
        width        the intervals' mean width
      """;

  private DiscreteStudies() {}

  private record Sample(DMatrixRMaj expected, DMatrixRMaj complete, Table observed) {
    static Sample of(Likelihood likelihood, double level, double sd, UniformRandomProvider random) {
      DMatrixRMaj link = Simulate.factorProduct(ROWS, COLUMNS, 3, sd / Math.sqrt(3), random);
      double[] levels = Simulate.normals(COLUMNS, 1, random).data;
      Arrays.setAll(link.data, k -> link.data[k] + level + levels[k % COLUMNS]);
      DMatrixRMaj complete = link.createLike();
      Arrays.setAll(complete.data, k -> likelihood.sample(link.data[k], 0.4, random));
      Arrays.setAll(link.data, k -> likelihood.expectation(link.data[k]));
      return new Sample(link, complete, Table.of(Simulate.holes(complete, 0.2, random)));
    }

    int[] hidden() {
      return Scores.hidden(observed.toMatrix());
    }

    Fit sampled(Likelihood likelihood, long seed) {
      return Fits.oneChain(
          Mcmc.gibbs().warmup(200).draws(500),
          Models.variables(observed).likelihood(likelihood),
          seed);
    }
  }

  /** Returns the study of binary tables. */
  public static Study<?> binary() {
    Likelihood bernoulli = Likelihoods.bernoulli();
    Study<Sample> study =
        Study.<Sample>of(BINARY)
            .setting("balanced", random -> Sample.of(bernoulli, 0, 2, random))
            .setting("rare", random -> Sample.of(bernoulli, -3, 2, random))
            .method(
                "bernoulli",
                (data, seed) -> losses(data, data.sampled(bernoulli, seed).fitted().mean(), 0))
            .method(
                "bernoulli-map",
                (data, seed) ->
                    losses(
                        data,
                        Recipe.penalisedLikelihood()
                            .threads(1)
                            .seed(seed)
                            .fit(Models.variables(data.observed).likelihood(bernoulli))
                            .fitted()
                            .mean(),
                        0));
    for (double clip : new double[] {0.001, 0.02}) {
      study =
          study.method(
              "gaussian-" + clip,
              (data, seed) ->
                  losses(data, data.sampled(Likelihoods.gaussian(), seed).fitted().mean(), clip));
    }
    return study.method("truth", (data, seed) -> losses(data, data.expected, 0));
  }

  /** Returns the study of count tables. */
  public static Study<?> counts() {
    return Study.<Sample>of(COUNTS)
        .setting("poisson", random -> Sample.of(Likelihoods.poisson(), 1.5, 0.8, random))
        .setting(
            "overdispersed", random -> Sample.of(Likelihoods.negativeBinomial(), 1.5, 0.8, random))
        .method("poisson", counted(Likelihoods.poisson()))
        .method("negative-binomial", counted(Likelihoods.negativeBinomial()))
        .method("gaussian", counted(Likelihoods.gaussian()));
  }

  private static Map<String, Double> losses(Sample data, DMatrixRMaj predicted, double clip) {
    double[] missed =
        Arrays.stream(data.hidden())
            .mapToDouble(
                k ->
                    Math.abs(
                        data.complete.data[k]
                            - Math.max(clip, Math.min(1 - clip, predicted.data[k]))))
            .toArray();
    return Map.of(
        "log-loss",
        Arrays.stream(missed).map(gap -> -Math.log1p(-gap)).sum() / missed.length,
        "brier",
        StatUtils.sumSq(missed) / missed.length);
  }

  private static Study.Method<Sample> counted(Likelihood likelihood) {
    return (data, seed) -> {
      Estimates imputed = data.sampled(likelihood, seed).imputed();
      int[] hidden = data.hidden();
      Map<String, Double> means = new HashMap<>();
      for (int k : hidden) {
        Summary found = imputed.summary(k / COLUMNS, k % COLUMNS, 0.9);
        double due = data.expected.data[k];
        // A Gaussian prediction may be negative.
        double rate =
            likelihood instanceof LinkLikelihood
                ? found.estimate()
                : Math.max(0.1, found.estimate());
        means.merge(
            "deviance", 2 * (due * Math.log(due / rate) - due + rate) / hidden.length, Double::sum);
        means.merge(
            "coverage", found.covers(data.complete.data[k]) ? 1.0 / hidden.length : 0, Double::sum);
        means.merge("width", (found.upper() - found.lower()) / hidden.length, Double::sum);
      }
      return means;
    };
  }
}
