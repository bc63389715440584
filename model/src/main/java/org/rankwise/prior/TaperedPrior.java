package org.rankwise.prior;

import java.util.Locale;
import java.util.Map;
import org.rankwise.core.family.Family;

/**
 * A penalty on each singular value whose slope is lambda up to knee x lambda, and falls evenly to
 * zero at gamma x lambda. It is the nuclear norm plus a concave part.
 */
record TaperedPrior(String name, double lambda, double knee, double gamma)
    implements SpectralPrior, Family.Member {
  @Override
  public double penalty(double[] values) {
    double sum = 0;
    for (double value : values) {
      double reached = Math.min(value, gamma * lambda);
      sum += lambda * reached + concaveSlope(reached) * (reached - knee * lambda) / 2;
    }
    return sum;
  }

  @Override
  public double threshold(double step) {
    return lambda * step;
  }

  @Override
  public double[] shrink(double[] values, double step) {
    return new NuclearNormPrior(lambda).shrink(values, step);
  }

  @Override
  public double concaveSlope(double value) {
    return -Math.min(lambda, Math.max(0, (value - knee * lambda) / (gamma - knee)));
  }

  @Override
  public Family family() {
    return new Family(name.toLowerCase(Locale.ROOT), Map.of("lambda", lambda, "gamma", gamma));
  }

  @Override
  public String toString() {
    return name + " with lambda " + lambda + " and gamma " + gamma;
  }
}
