package org.rankwise.examples;

import java.util.List;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Terms;
import org.rankwise.prior.Parameter;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;
import org.rankwise.prior.SidePrior;
import org.rankwise.prior.Sides;

/** Loadings whose sd grows or fades along the columns, at a learned rate. */
public record OwnSidePrior(int columns) implements SidePrior {
  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.real("growth", 0, 1));
  }

  @Override
  public double precision(int row, double[] values) {
    double time = (double) row / (columns - 1) - 0.5;
    return Math.exp(-2 * values[0] * time);
  }

  /** Fits repeated visits. The growth is the log of the last visit's sd over the first's. */
  public static void main(String[] args) {
    BothSamplers.run(args, "visits.csv", "L.columns.growth", OwnSidePrior::model);
  }

  private static Model model(Table y) {
    Prior factors = Priors.factors(1, Sides.normal(), new OwnSidePrior(y.columns()));
    return Model.of(y).plus(Terms.intercept()).plus(Terms.lowRank("L", factors));
  }
}
