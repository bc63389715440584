package org.rankwise.examples;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.Noise;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.likelihood.SmoothLikelihood;
import org.rankwise.model.Models;
import org.rankwise.prior.Parameter;
import org.rankwise.prior.ScaleLaw;

/** Noise that is N(0, v), or N(0, 16 v) for an outlier. The odds of an outlier are learned. */
public record OwnLikelihood(double odds, Noise noise)
    implements ParametricLikelihood, SmoothLikelihood, GaussianMixtureLikelihood {
  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.positive("odds", 0.05, ScaleLaw.logNormal(1)));
  }

  @Override
  public Likelihood given(double[] values) {
    return new OwnLikelihood(values[0], noise);
  }

  @Override
  public double logDensity(double observed, double mean, double variance) {
    double wide = Math.pow(observed - mean, 2) / (32 * variance);
    return Math.log((odds / 4 + Math.exp(-15 * wide)) / (1 + odds) / Math.sqrt(variance)) - wide;
  }

  @Override
  public double meanSlope(double observed, double mean, double variance) {
    double outlier = outlierChance((observed - mean) / Math.sqrt(variance));
    return (1 - 15 * outlier / 16) * (observed - mean) / variance;
  }

  @Override
  public double drawWeight(double standardResidual, UniformRandomProvider random) {
    return random.nextDouble() < outlierChance(standardResidual) ? 1.0 / 16 : 1;
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    double z = ZigguratSampler.NormalizedGaussian.of(random).sample();
    return mean + (random.nextDouble(1 + odds) < odds ? 4 : 1) * Math.sqrt(variance) * z;
  }

  private double outlierChance(double standardResidual) {
    return odds / (odds + 4 * Math.exp(-15 * standardResidual * standardResidual / 32));
  }

  /** Fits a table that has outliers. */
  public static void main(String[] args) {
    Likelihood own = new OwnLikelihood(0.05, Noise.shared());
    BothSamplers.run(args, "heavy-tailed.csv", "odds", y -> Models.variables(y).likelihood(own));
  }
}
