package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.fit.Estimates;
import org.rankwise.fit.Summary;
import org.rankwise.likelihood.CellLikelihood;
import org.rankwise.model.Design;
import org.rankwise.model.Model;

/**
 * Posterior predictive summaries: new observations of a {@link MeanSurface}'s cells.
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
    if (integrates()) {
      DMatrixRMaj mean = new DMatrixRMaj(rowNames.size(), columnNames().size());
      Arrays.setAll(mean.data, k -> predictive.estimate(law(k / mean.numCols, k % mean.numCols)));
      return mean;
    }
    DMatrixRMaj mean = surface.mean(new Expectations(model, !unknownRows));
    if (!unknownRows && model.likelihood() instanceof CellLikelihood) {
      model
          .responses()
          .forEach(
              (i, j, value) -> {
                if (!Double.isNaN(limit(i, j))) {
                  mean.set(i, j, predictive.estimate(law(i, j)));
                }
              });
    }
    return mean;
  }

  @Override
  public Summary summary(int row, int column, double level) {
    CellLaw law = law(row, column);
    OptionalDouble running =
        Double.isNaN(limit(row, column))
            ? surface.runningMean(row, column)
            : OptionalDouble.empty();
    double estimate = running.orElseGet(() -> predictive.estimate(law));
    return predictive.summary(law, estimate, level, rowNames.get(row).hashCode(), column);
  }

  private boolean integrates() {
    return unknownRows
        && !predictive.ignoresLatentVariance()
        && model.terms().stream().anyMatch(term -> term.rowDesign() instanceof Design.Grouping);
  }

  /** Returns the observation of a cell whose value it only bounds, and otherwise NaN. */
  private double limit(int row, int column) {
    if (unknownRows || !(model.likelihood() instanceof CellLikelihood cells)) {
      return Double.NaN;
    }
    double observed = model.responses().get(row, column);
    return Double.isNaN(observed) || cells.isExact(row, column, observed) ? Double.NaN : observed;
  }

  private CellLaw law(int row, int column) {
    double[] means = surface.at(row, column);
    List<Draw> draws = surface.draws();
    double limit = limit(row, column);
    CellLaw law =
        new CellLaw(
            means,
            new double[means.length],
            new double[means.length],
            predictive.likelihoods(
                column,
                means.length,
                s -> draws.get(s).likelihood(model, unknownRows ? -1 : row, column, limit)));
    UnknownEffects unknown = unknownRows ? new UnknownEffects(model, surface.ungrouped(row)) : null;
    int varianceIndex = Draw.varianceIndex(model.responses(), unknownRows ? 0 : row, column);
    for (int s = 0; s < means.length; s++) {
      law.latentVariances()[s] = unknown == null ? 0 : unknown.variance(draws.get(s), column);
      law.noiseVariances()[s] = draws.get(s).variances()[varianceIndex];
    }
    return law;
  }
}
