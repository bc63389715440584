package org.rankwise.likelihood;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.family.Family;
import org.rankwise.core.random.Rng;
import org.rankwise.core.random.StandardNormal;
import org.rankwise.data.BadInputException;
import org.rankwise.prior.Parameter;

/**
 * The ordered probit: a latent N(mean, variance) value gives level k if it lies between cutpoints k
 * - 1 and k. That value is the augmentation (Albert and Chib 1993).
 */
final class OrdinalLikelihood
    implements SmoothLikelihood,
        AugmentedLikelihood,
        ParametricLikelihood,
        ParametricLikelihood.Slopes,
        Family.Member {
  private final double[] levels;
  private final Noise noise;
  private final double[] cutpoints;

  private OrdinalLikelihood(double[] levels, Noise noise, double[] cutpoints) {
    this.levels = levels;
    this.noise = noise;
    this.cutpoints = cutpoints;
  }

  /** Starts with cutpoints under which all levels are equally likely. */
  static OrdinalLikelihood of(double[] levels, Noise noise) {
    boolean increasing = IntStream.range(1, levels.length).allMatch(k -> levels[k] > levels[k - 1]);
    if (levels.length < 2 || !increasing || !Arrays.stream(levels).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "An ordinal likelihood needs two or more levels in increasing order, not "
              + Arrays.toString(levels)
              + ".");
    }
    // Adding zero turns -0.0, which a binary search tells apart, into 0.
    double[] own = Arrays.stream(levels).map(level -> level + 0.0).toArray();
    return new OrdinalLikelihood(own, noise, normalScores(new double[levels.length]));
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.cutpoints("cut", cutpoints.length));
  }

  @Override
  public Likelihood given(double[] values) {
    return new OrdinalLikelihood(levels, noise, values);
  }

  @Override
  public Optional<double[]> guess(double[] observations) {
    double[] counts = new double[levels.length];
    Arrays.stream(observations).forEach(observed -> counts[levelOf(observed)]++);
    return Optional.of(normalScores(counts));
  }

  @Override
  public Noise noise() {
    return noise;
  }

  @Override
  public boolean supports(double observed) {
    return levelOf(observed) >= 0;
  }

  @Override
  public double logDensity(double observed, double mean, double variance) {
    int level = levelOf(observed);
    double sd = Math.sqrt(variance);
    return level < 0
        ? Double.NEGATIVE_INFINITY
        : StandardNormal.logMass(bound(level - 1, mean, sd), bound(level, mean, sd));
  }

  @Override
  public double logDensity(double observed, double mean, double variance, double[] slopes) {
    int level = levelOf(observed);
    double sd = Math.sqrt(variance);
    double low = bound(level - 1, mean, sd);
    double high = bound(level, mean, sd);
    double logMass = StandardNormal.logMass(low, high);
    Arrays.fill(slopes, 0);
    if (level > 0) {
      slopes[level - 1] = -densityOver(low, logMass) / sd;
    }
    if (level < cutpoints.length) {
      slopes[level] = densityOver(high, logMass) / sd;
    }
    return logMass;
  }

  @Override
  public double meanSlope(double observed, double mean, double variance) {
    int level = levelOf(observed);
    double sd = Math.sqrt(variance);
    double low = bound(level - 1, mean, sd);
    double high = bound(level, mean, sd);
    double logMass = StandardNormal.logMass(low, high);
    return (densityOver(low, logMass) - densityOver(high, logMass)) / sd;
  }

  @Override
  public double logVarianceSlope(double observed, double mean, double variance) {
    int level = levelOf(observed);
    double sd = Math.sqrt(variance);
    double low = bound(level - 1, mean, sd);
    double high = bound(level, mean, sd);
    double logMass = StandardNormal.logMass(low, high);
    return 0.5
        * ((level > 0 ? low * densityOver(low, logMass) : 0)
            - (level < cutpoints.length ? high * densityOver(high, logMass) : 0));
  }

  @Override
  public void augment(
      double observed,
      double mean,
      double variance,
      double power,
      UniformRandomProvider random,
      double[] into) {
    int level = levelOf(observed);
    double sd = Math.sqrt(variance);
    into[0] =
        mean
            + sd
                * StandardNormal.between(
                    bound(level - 1, mean, sd), bound(level, mean, sd), random);
    into[1] = 1;
  }

  @Override
  public boolean hasFixedWeights() {
    return true;
  }

  @Override
  public double sample(double mean, double variance, UniformRandomProvider random) {
    double latent = mean + Math.sqrt(variance) * Rng.normal(random);
    int level = 0;
    while (level < cutpoints.length && latent > cutpoints[level]) {
      level++;
    }
    return levels[level];
  }

  @Override
  public double expectation(double mean) {
    return expectation(mean, noise.knownVariance().orElse(1));
  }

  @Override
  public double expectation(double mean, double variance) {
    double sd = Math.sqrt(variance);
    double sum = levels[0];
    for (int k = 0; k < cutpoints.length; k++) {
      sum += (levels[k + 1] - levels[k]) * StandardNormal.tail(bound(k, mean, sd));
    }
    return sum;
  }

  @Override
  public Family family() {
    Map<String, Double> named = new HashMap<>();
    IntStream.range(0, levels.length).forEach(k -> named.put("level" + (k + 1), levels[k]));
    return new Family("ordinal", named);
  }

  @Override
  public String toString() {
    return "ordinal with "
        + levels.length
        + " levels"
        + (noise.equals(Noise.perResponse()) ? "" : " and " + noise);
  }

  private int levelOf(double observed) {
    return Arrays.binarySearch(levels, observed + 0.0);
  }

  /** Returns the standardised upper bound of a level. */
  private double bound(int level, double mean, double sd) {
    if (level < 0) {
      return Double.NEGATIVE_INFINITY;
    }
    return level == cutpoints.length ? Double.POSITIVE_INFINITY : (cutpoints[level] - mean) / sd;
  }

  private static double densityOver(double z, double logMass) {
    return Math.exp(StandardNormal.logDensity(z) - logMass);
  }

  /**
   * Returns the normal quantiles of the cumulative shares, with half a count added to each level.
   */
  private static double[] normalScores(double[] counts) {
    double total = StatUtils.sum(counts) + 0.5 * counts.length;
    double[] scores = new double[counts.length - 1];
    double below = 0;
    for (int k = 0; k < scores.length; k++) {
      below += counts[k] + 0.5;
      scores[k] = StandardNormal.quantile(below / total);
    }
    return scores;
  }
}
