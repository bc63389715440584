package org.rankwise.panel.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.rankwise.core.random.Rng;
import org.rankwise.mcmc.checkpoint.Checkpoint;

/** The precisions of the units, or of the periods: each Gamma(a, a v), with a and v learned. */
final class Precisions {
  final double[] values;
  double logExcessShape;
  double logVariance;

  /** For each member, its residuals' weighted squares without its own precision. */
  final double[] squares;

  private final int[] counts;
  private final Hyperpriors priors;

  /** Takes each member's number of residuals. Members with equal counts should be adjacent. */
  Precisions(int[] counts, Hyperpriors priors) {
    this.counts = counts;
    this.priors = priors;
    values = new double[counts.length];
    Arrays.fill(values, 1);
    squares = new double[counts.length];
    logExcessShape = priors.logShape().mean();
  }

  double shape() {
    return 1 + Math.exp(logExcessShape);
  }

  /** Draws a, and v if it is free, with the precisions integrated out, and then the precisions. */
  void update(boolean learnsVariance, Rng rng) {
    if (learnsVariance) {
      logVariance = priors.noise().step(v -> logEvidence(shape(), v), logVariance, 0.5, rng);
    }
    logExcessShape =
        priors
            .logShape()
            .step(a -> logEvidence(1 + Math.exp(a), logVariance), logExcessShape, 2, rng);
    draw(1, rng);
  }

  /** Draws the precisions from their prior if {@code share} is 0, and given the squares if 1. */
  void draw(double share, Rng rng) {
    double shape = shape();
    double rate = shape * Math.exp(logVariance);
    for (int j = 0; j < values.length; j++) {
      values[j] = Rng.gamma(rng, shape + share * counts[j] / 2, rate + share * squares[j] / 2);
    }
  }

  /** Returns the mean log precision of the members that have residuals. */
  double meanLog() {
    return IntStream.range(0, values.length)
        .filter(j -> counts[j] > 0)
        .mapToDouble(j -> Math.log(values[j]))
        .average()
        .orElse(0);
  }

  void saveOrRestore(Checkpoint checkpoint) {
    checkpoint.inPlace(values);
    logExcessShape = checkpoint.number(logExcessShape);
    logVariance = checkpoint.number(logVariance);
  }

  private double logEvidence(double shape, double logV) {
    double rate = shape * Math.exp(logV);
    double sum = values.length * (shape * Math.log(rate) - Gamma.logGamma(shape));
    double constant = 0;
    for (int j = 0; j < values.length; j++) {
      double posterior = shape + counts[j] / 2.0;
      if (j == 0 || counts[j] != counts[j - 1]) {
        constant = Gamma.logGamma(posterior);
      }
      sum += constant - posterior * Math.log(rate + squares[j] / 2);
    }
    return sum;
  }
}
