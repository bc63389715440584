package org.rankwise.density;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A density in which x = exp(u) for the chosen coordinates. */
record PositiveParameters(LogDensity constrained, int[] indices) implements LogDensity {
  @Override
  public int dimension() {
    return constrained.dimension();
  }

  @Override
  public double evaluate(double[] position, double[] gradient) {
    double[] x = exponentiated(position);
    double value = constrained.evaluate(x, gradient);
    for (int index : indices) {
      value += position[index];
      gradient[index] = gradient[index] * x[index] + 1;
    }
    return value;
  }

  /** A second logarithm would confine a parameter to x > 1, so the declarations are merged. */
  @Override
  public LogDensity positive(int... more) {
    return constrained.positive(
        IntStream.concat(Arrays.stream(indices), Arrays.stream(more)).toArray());
  }

  @Override
  public double[] report(double[] position) {
    return constrained.report(exponentiated(position));
  }

  private double[] exponentiated(double[] position) {
    double[] x = position.clone();
    for (int index : indices) {
      x[index] = Math.exp(position[index]);
    }
    return x;
  }
}
