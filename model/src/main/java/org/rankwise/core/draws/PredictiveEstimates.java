package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.model.Model;

/**
 * New observations of a surface's cells.
 *
 * @param unknownRows whether the rows are new, so that their low-rank factors come from the prior
 */
record PredictiveEstimates(
    Model model,
    Predictive predictive,
    List<String> rowNames,
    SurfaceDraws surface,
    boolean unknownRows)
    implements Estimates {
  @Override
  public List<String> columnNames() {
    return model.responses().columnNames();
  }

  @Override
  public DMatrixRMaj mean() {
    if (!integrates()) {
      return surface.mean(predictive::expectation);
    }
    DMatrixRMaj mean = new DMatrixRMaj(rowNames.size(), columnNames().size());
    Arrays.setAll(
        mean.data,
        k -> predictive.estimate(law(k / mean.numCols, k % mean.numCols), k % mean.numCols));
    return mean;
  }

  @Override
  public Summary summary(int row, int column, double level) {
    CellLaw law = law(row, column);
    double estimate =
        integrates()
            ? predictive.estimate(law, column)
            : surface.mean(row, column, law.means(), predictive.expectation(column));
    return predictive.summary(law, estimate, level, rowNames.get(row).hashCode(), column);
  }

  private boolean integrates() {
    return unknownRows
        && !predictive.ignoresLatentVariance()
        && model.terms().stream().anyMatch(term -> term.kind().hasRowFactors());
  }

  private CellLaw law(int row, int column) {
    double[] means = surface.at(row, column);
    CellLaw law = new CellLaw(means, new double[means.length], new double[means.length]);
    int varianceIndex = Draw.varianceIndex(model.responses(), unknownRows ? 0 : row, column);
    for (int s = 0; s < means.length; s++) {
      Draw draw = surface.draws().get(s);
      law.latentVariances()[s] = unknownRows ? draw.latentVariance(model, column) : 0;
      law.noiseVariances()[s] = draw.variances()[varianceIndex];
    }
    return law;
  }
}
