package org.rankwise.density;

import java.util.Arrays;
import java.util.Objects;

/** A differentiable log density on real vectors. Chains call it from several threads at once. */
public interface LogDensity {
  /** Returns the number of parameters. */
  int dimension();

  /**
   * Returns the log density up to a constant and overwrites {@code gradient} with its derivative. A
   * result of NaN or minus infinity rejects the point.
   */
  double evaluate(double[] position, double[] gradient);

  /** Returns what is recorded for a position: by default a copy of it. */
  default double[] report(double[] position) {
    return position.clone();
  }

  /**
   * Declares some parameters positive. The result is sampled on their logarithms, with the Jacobian
   * added, and reports them on their own scale. Declaring one again changes nothing.
   */
  default LogDensity positive(int... indices) {
    for (int index : indices) {
      Objects.checkIndex(index, dimension());
    }
    return new PositiveParameters(this, Arrays.stream(indices).distinct().toArray());
  }
}
