package org.rankwise.testing;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.random.Rng;
import org.rankwise.data.Table;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Likelihoods;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.model.Design;
import org.rankwise.model.Designs;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.model.Terms;
import org.rankwise.prior.Parameter;
import org.rankwise.prior.Priors;
import org.rankwise.prior.ScaleLaw;
import org.rankwise.prior.SidePrior;
import org.rankwise.prior.Sides;

/** Small models that between them use every seam of the model language. */
public final class OpenModels {
  private static final Table X = Table.of(Rng.stream(3).normals(7, 3));
  private static final Term INTERCEPT = Terms.intercept(Priors.normal(1));
  private static final Term LATENT = Terms.lowRank("L", Priors.factors(2));
  private static final Term REGRESSION = Terms.regression("B", X, Priors.factors(2));
  private static final Term SITE =
      Terms.groupEffects("site", List.of("a", "a", "b", "c", "b", "a", "c"));
  private static final Term OFFSET = Terms.offset(Table.of(Rng.stream(4).normals(7, 1)));

  private OpenModels() {}

  /** Student-t noise that learns its degrees of freedom, with no slopes by them. */
  public record LearnedTails(SmoothLikelihood at)
      implements ParametricLikelihood, SmoothLikelihood, GaussianMixtureLikelihood {
    /** Starts at 4. */
    public LearnedTails() {
      this((SmoothLikelihood) Likelihoods.studentT());
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.positive("freedom", 5, ScaleLaw.logNormal(0.6)));
    }

    @Override
    public Likelihood given(double[] values) {
      return Likelihoods.studentT(values[0], noise());
    }

    @Override
    public Noise noise() {
      return at.noise();
    }

    @Override
    public double logDensity(double observed, double mean, double variance) {
      return at.logDensity(observed, mean, variance);
    }

    @Override
    public double meanSlope(double observed, double mean, double variance) {
      return at.meanSlope(observed, mean, variance);
    }

    @Override
    public double sample(double mean, double variance, UniformRandomProvider random) {
      return at.sample(mean, variance, random);
    }

    @Override
    public double drawWeight(double standardResidual, UniformRandomProvider random) {
      return ((GaussianMixtureLikelihood) at).drawWeight(standardResidual, random);
    }
  }

  /**
   * A side whose means follow a line with a slope for each factor, and whose precisions fall at a
   * shared rate.
   */
  public record Trend() implements SidePrior {
    @Override
    public List<Parameter> parameters() {
      return List.of(
          Parameter.real("rate", 0, 0.2), Parameter.real("line", 0.3, 0.4).sized(2).perColumn());
    }

    @Override
    public double mean(int row, double[] values) {
      return values[1] + values[2] * row / 3;
    }

    @Override
    public double precision(int row, double[] values) {
      return 2 * Math.exp(-values[0] * row);
    }
  }

  /** Returns the models by name, for a 7 x 3 table that shows which cells are observed. */
  public static Map<String, Model> on(Table pattern) {
    Model blank = Model.of(pattern).scaling(Scaling.NONE);
    Map<String, Model> models = new LinkedHashMap<>();
    addTerms(blank, models);
    addLikelihoods(blank, models);
    return models;
  }

  private static void addTerms(Model blank, Map<String, Model> models) {
    Design z = Designs.covariates(Table.of(Rng.stream(5).normals(3, 2)));
    Design days = Designs.groups(List.of("p", "q", "p", "q", "p", "q", "q"));
    models.put(
        "groups", blank.plus(INTERCEPT).plus(REGRESSION).plus(SITE).plus(LATENT).plus(OFFSET));
    models.put(
        "crossed groups, Newton",
        blank
            .likelihood(Likelihoods.binomial(12))
            .plus(INTERCEPT)
            .plus(REGRESSION)
            .plus(SITE)
            .plus(Terms.of("day", days, Priors.normal(), Designs.ones()))
            .plus(OFFSET));
    models.put(
        "groups, Polya-Gamma",
        blank
            .likelihood(Likelihoods.bernoulli())
            .plus(INTERCEPT)
            .plus(SITE)
            .plus(LATENT)
            .plus(OFFSET));
    models.put(
        "column designs",
        blank
            .plus(INTERCEPT)
            .plus(Terms.regression("B", X, Priors.normal(0.7)))
            .plus(Terms.of("traits", Designs.ones(), Priors.normal(), z))
            .plus(Terms.of("corner", Designs.covariates(X), Priors.normalByColumn(), z))
            .plus(Terms.of("slopes", Designs.identity(), Priors.normal(), z)));
    models.put(
        "sides of a low-rank term",
        blank
            .plus(INTERCEPT)
            .plus(Terms.lowRank("L", Priors.factors(2, new Trend(), Sides.horseshoe()))));
    models.put(
        "sides of a regression",
        blank
            .plus(Terms.regression("B", X, Priors.factors(2, new Trend(), new Trend())))
            .plus(SITE)
            .plus(LATENT));
    Model ratings =
        blank
            .plus(INTERCEPT)
            .plus(Terms.rowEffects())
            .plus(Terms.lowRank("L", Priors.ratingFactors(2)));
    models.put("rating factors", ratings.likelihood(Likelihoods.gaussian(Noise.shared())));
    models.put("rating factors, Newton", ratings.likelihood(Likelihoods.binomial(12)));
    models.put(
        "sides, Newton",
        blank
            .likelihood(Likelihoods.binomial(12))
            .plus(INTERCEPT)
            .plus(Terms.lowRank("L", Priors.factors(2, new Trend(), new Trend()))));
  }

  private static void addLikelihoods(Model blank, Map<String, Model> models) {
    Table lower = Table.of(Matrices.filled(7, 3, -0.4));
    Table upper = Table.of(Matrices.filled(7, 3, 1.5));
    models.put(
        "ordinal",
        blank.likelihood(Likelihoods.ordinal(1, 2, 3, 4, 5)).plus(INTERCEPT).plus(LATENT));
    models.put(
        "ordinal beside counts",
        blank
            .likelihood(
                Likelihoods.byColumn(
                    List.of(
                        Likelihoods.ordinal(Noise.known(1), 1, 2, 3),
                        Likelihoods.binomial(40),
                        Likelihoods.gaussian())))
            .plus(Terms.regression("B", X, Priors.normal(0.5)))
            .plus(OFFSET));
    models.put(
        "censored",
        blank
            .likelihood(Likelihoods.censored(Likelihoods.gaussian(), lower, upper))
            .plus(INTERCEPT)
            .plus(LATENT));
    models.put(
        "censored Student-t",
        blank
            .likelihood(Likelihoods.censored(Likelihoods.studentT(), lower, upper))
            .plus(INTERCEPT)
            .plus(SITE));
    models.put("learned tails", blank.likelihood(new LearnedTails()).plus(INTERCEPT).plus(LATENT));
  }
}
