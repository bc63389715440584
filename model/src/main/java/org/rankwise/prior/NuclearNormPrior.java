package org.rankwise.prior;

import java.util.Arrays;
import java.util.Map;
import org.rankwise.core.family.Family;

/** The density exp(-lambda x the sum of the singular values). */
record NuclearNormPrior(double lambda) implements SpectralPrior, Family.Member {
  @Override
  public double penalty(double[] values) {
    return lambda * Arrays.stream(values).sum();
  }

  @Override
  public double threshold(double step) {
    return lambda * step;
  }

  @Override
  public double[] shrink(double[] values, double step) {
    return Arrays.stream(values).map(value -> value - threshold(step)).toArray();
  }

  @Override
  public Family family() {
    return new Family("nuclear-norm", Map.of("lambda", lambda));
  }

  @Override
  public String toString() {
    return "nuclear norm with lambda " + lambda;
  }
}
