package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.random.Rng;
import org.rankwise.prior.Parameter;

/** The map from free coordinates to a likelihood's {@link Parameter}. Zero is a fair start. */
public interface ParameterMap {
  /** Returns the number of free coordinates. */
  int size();

  /** Returns the parameter's numbers. */
  double[] values(double[] free);

  /** Returns the log prior of the free coordinates, and adds its gradient. */
  double logPrior(double[] free, double[] gradient);

  /** Draws the free coordinates from the prior. */
  double[] draw(Rng rng);

  /** Each number has a coordinate of its own, counted from {@code origins}. */
  record Elementwise(Parameter declared, double[] origins) implements ParameterMap {
    /** Takes rough values, or null. One that the parameter cannot take is passed over. */
    static Elementwise of(Parameter declared, double @Nullable [] guess) {
      return new Elementwise(
          declared,
          IntStream.range(0, declared.size())
              .mapToDouble(k -> guess == null ? 0 : declared.freeAt(guess[k]))
              .map(free -> Double.isFinite(free) ? free : 0)
              .toArray());
    }

    @Override
    public int size() {
      return origins.length;
    }

    @Override
    public double[] values(double[] free) {
      return IntStream.range(0, size())
          .mapToDouble(k -> declared.valueAt(origins[k] + free[k]))
          .toArray();
    }

    @Override
    public double logPrior(double[] free, double[] gradient) {
      double sum = 0;
      for (int k = 0; k < size(); k++) {
        sum += declared.law().logDensity(origins[k] + free[k]);
        gradient[k] += declared.law().slope(origins[k] + free[k]);
      }
      return sum;
    }

    @Override
    public double[] draw(Rng rng) {
      return Arrays.stream(origins).map(origin -> declared.law().drawLog(rng) - origin).toArray();
    }
  }
}
