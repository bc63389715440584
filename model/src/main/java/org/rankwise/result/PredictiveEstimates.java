package org.rankwise.result;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.linalg.Matrices;
import org.rankwise.model.Model;
import org.rankwise.random.Rng;

/**
 * New observations of a surface's cells. Intervals come from simulating the likelihood, on a stream
 * that belongs to the cell, so they do not depend on the order in which cells are asked for.
 *
 * @param unknownRows whether the rows are new, so that their low-rank factors come from the prior
 */
record PredictiveEstimates(
    Model model, List<String> rowNames, SurfaceDraws surface, boolean unknownRows)
    implements Estimates {
  /** With this many simulations a 95% interval's end is off by about 0.04 sd. */
  private static final int SIMULATIONS = 4000;

  @Override
  public List<String> columnNames() {
    return model.responses().columnNames();
  }

  @Override
  public DMatrixRMaj mean() {
    return surface.mean(model.likelihood()::expectation);
  }

  @Override
  public Summary summary(int row, int column, double level) {
    Likelihood likelihood = model.likelihood();
    double[] means = surface.at(row, column);
    double estimate = surface.mean(row, column, means, likelihood::expectation);
    if (means.length == 1) {
      return Summaries.of(new double[] {estimate}, level);
    }
    Rng rng = Rng.stream(0, rowNames.get(row).hashCode(), column);
    int repeats = (SIMULATIONS + means.length - 1) / means.length;
    double[] simulated = new double[repeats * means.length];
    for (int s = 0; s < means.length; s++) {
      Draw draw = surface.draws().get(s);
      double latentSd = unknownRows ? latentSd(draw, column) : 0;
      for (int r = 0; r < repeats; r++) {
        double mean = unknownRows ? means[s] + latentSd * rng.normal() : means[s];
        simulated[s * repeats + r] =
            likelihood.sample(
                mean, draw.variance(model.responses(), unknownRows ? 0 : row, column), rng);
      }
    }
    Summary spread = Summaries.of(simulated, level);
    return new Summary(estimate, spread.sd(), spread.lower(), spread.upper());
  }

  private double latentSd(Draw draw, int column) {
    double variance = 0;
    for (int t = 0; t < draw.terms().size(); t++) {
      if (model.terms().get(t).kind().hasRowFactors()) {
        DMatrixRMaj right = draw.terms().get(t).right();
        int from = column * right.numCols;
        variance += Matrices.dot(right.data, from, right.data, from, right.numCols);
      }
    }
    return Math.sqrt(variance);
  }
}
