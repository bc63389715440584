package org.rankwise.density;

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
