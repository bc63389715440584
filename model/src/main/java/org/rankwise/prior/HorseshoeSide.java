package org.rankwise.prior;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.rankwise.core.random.Rng;

/**
 * Entries N(0, lambda^2), each with its own half-Cauchy lambda (Carvalho, Polson and Scott 2010).
 */
record HorseshoeSide() implements SidePrior {
  private static final String LOCAL = "local";

  /** Keeps a precision finite when an entry has underflowed. */
  private static final double LEAST_VARIANCE = 1e-60;

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.positive(LOCAL, 1, ScaleLaw.halfCauchy()).perRow().perColumn());
  }

  @Override
  public double precision(int row, double[] values) {
    return 1 / (values[0] * values[0]);
  }

  /** lambda^2 and an auxiliary nu are each inverse gamma of shape 1 (Makalic and Schmidt 2016). */
  @Override
  public void move(State state, UniformRandomProvider random) {
    for (int row : state.rows()) {
      for (int k = 0; k < state.factors(); k++) {
        double entry = state.entry(row, k);
        double inverseNu = Rng.gamma(random, 1, 1 + precision(row, state.get(LOCAL, row, k)));
        double variance = 1 / Rng.gamma(random, 1, inverseNu + entry * entry / 2);
        state.set(LOCAL, row, k, Math.sqrt(Math.max(variance, LEAST_VARIANCE)));
      }
    }
  }

  @Override
  public String toString() {
    return "horseshoe";
  }
}
