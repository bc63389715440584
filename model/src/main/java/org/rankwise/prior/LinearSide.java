package org.rankwise.prior;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.rankwise.core.family.LinearMeans;

/** A side whose entry (i, k) is N(z_i beta_k, 1), for a covariate z and slopes that are N(0, 1). */
record LinearSide(IntToDoubleFunction covariate) implements SidePrior, LinearMeans {
  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.real("slope", 0, 1).perColumn());
  }

  @Override
  public double mean(int row, double[] values) {
    return values[0] * covariate.applyAsDouble(row);
  }

  @Override
  public String toString() {
    return "normal about a learned mean";
  }
}
