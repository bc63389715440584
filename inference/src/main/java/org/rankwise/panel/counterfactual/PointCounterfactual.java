package org.rankwise.panel.counterfactual;

import org.ejml.data.DMatrixRMaj;
import org.rankwise.fit.Summary;

/** Untreated outcomes without intervals, from a method that has no theory for them. */
record PointCounterfactual(Observations data, DMatrixRMaj fitted, MethodFindings findings)
    implements Counterfactual {
  @Override
  public double estimate(int[] cells) {
    return Observations.mean(fitted, cells);
  }

  @Override
  public Summary untreated(int[] cells, double level) {
    return Intervals.none(estimate(cells));
  }

  @Override
  public Summary att(double level) {
    return Intervals.none(attEstimate());
  }
}
