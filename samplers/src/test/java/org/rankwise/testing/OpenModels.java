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
    Rng rng = Rng.stream(3);
    Model blank = Model.of(pattern).scaling(Scaling.NONE);
    Table x = Table.of(rng.normals(7, 3));
    Design z = Designs.covariates(Table.of(rng.normals(3, 2)));
    Term intercept = Terms.intercept(Priors.normal(1));
    Term latent = Terms.lowRank("L", Priors.factors(2));
    Term regression = Terms.regression("B", x, Priors.factors(2));
    Term site = Terms.groupEffects("site", List.of("a", "a", "b", "c", "b", "a", "c"));
    Design days = Designs.groups(List.of("p", "q", "p", "q", "p", "q", "q"));
    Term offset = Terms.offset(Table.of(rng.normals(7, 1)));
    Table lower = Table.of(Matrices.filled(7, 3, -0.4));
    Table upper = Table.of(Matrices.scaled(Matrices.filled(7, 3, 1), 1.5));
    Map<String, Model> models = new LinkedHashMap<>();
    models.put(
        "groups", blank.plus(intercept).plus(regression).plus(site).plus(latent).plus(offset));
    models.put(
        "crossed groups, Newton",
        blank
            .likelihood(Likelihoods.binomial(12))
            .plus(intercept)
            .plus(regression)
            .plus(site)
            .plus(Terms.of("day", days, Priors.normal(), Designs.ones()))
            .plus(offset));
    models.put(
        "groups, Polya-Gamma",
        blank
            .likelihood(Likelihoods.bernoulli())
            .plus(intercept)
            .plus(site)
            .plus(latent)
            .plus(offset));
    models.put(
        "column designs",
        blank
            .plus(intercept)
            .plus(Terms.regression("B", x, Priors.normal(0.7)))
            .plus(Terms.of("traits", Designs.ones(), Priors.normal(), z))
            .plus(Terms.of("corner", Designs.covariates(x), Priors.normalByColumn(), z))
            .plus(Terms.of("slopes", Designs.identity(), Priors.normal(), z)));
    models.put(
        "sides of a low-rank term",
        blank
            .plus(intercept)
            .plus(Terms.lowRank("L", Priors.factors(2, new Trend(), Sides.horseshoe()))));
    models.put(
        "sides of a regression",
        blank
            .plus(Terms.regression("B", x, Priors.factors(2, new Trend(), new Trend())))
            .plus(site)
            .plus(latent));
    models.put(
        "sides, Newton",
        blank
            .likelihood(Likelihoods.binomial(12))
            .plus(intercept)
            .plus(Terms.lowRank("L", Priors.factors(2, new Trend(), new Trend()))));
    models.put(
        "ordinal",
        blank.likelihood(Likelihoods.ordinal(1, 2, 3, 4, 5)).plus(intercept).plus(latent));
    models.put(
        "ordinal beside counts",
        blank
            .likelihood(
                Likelihoods.byColumn(
                    List.of(
                        Likelihoods.ordinal(Noise.known(1), 1, 2, 3),
                        Likelihoods.binomial(40),
                        Likelihoods.gaussian())))
            .plus(Terms.regression("B", x, Priors.normal(0.5)))
            .plus(offset));
    models.put(
        "censored",
        blank
            .likelihood(Likelihoods.censored(Likelihoods.gaussian(), lower, upper))
            .plus(intercept)
            .plus(latent));
    models.put(
        "censored Student-t",
        blank
            .likelihood(Likelihoods.censored(Likelihoods.studentT(), lower, upper))
            .plus(intercept)
            .plus(site));
    models.put("learned tails", blank.likelihood(new LearnedTails()).plus(intercept).plus(latent));
    return models;
  }
}
