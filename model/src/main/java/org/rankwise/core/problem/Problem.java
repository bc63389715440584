package org.rankwise.core.problem;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.likelihood.ParametricLikelihood;
import org.rankwise.model.Model;

/**
 * A checked model in working units: what every engine starts from.
 *
 * @param weights the power of each cell's density, by cell number, or null if all are 1
 * @param warnings what the user should know about the data
 */
public record Problem(
    Model model,
    Cells cells,
    double @Nullable [] weights,
    Preparation preparation,
    Links links,
    NoisePrior noise,
    LikelihoodParameters parameters,
    List<WorkingTerm> terms,
    List<String> warnings) {
  /** Prepares a model, refusing one that no engine could fit. */
  public static Problem of(Model model) {
    if (model.terms().isEmpty()) {
      throw new BadInputException("The model has no terms. Add one with plus(Terms...).");
    }
    Table y = Offset.netResponses(model);
    Preparation preparation = Preparation.of(model, y);
    Cells cells = new Cells(y, preparation, j -> !model.likelihood().ofColumn(j).isLocationScale());
    Links links =
        new Links(
            model.likelihood(), preparation.columns().centre(), cells, Offset.remainder(model));
    List<WorkingTerm> terms =
        model.terms().stream()
            .map(term -> WorkingTerm.of(term, model, preparation.columns()))
            .toList();
    return new Problem(
        model,
        cells,
        model.weights().map(table -> atCells(table, cells)).orElse(null),
        preparation,
        links,
        new NoisePrior(model.likelihood(), y, preparation),
        new LikelihoodParameters(model, cells),
        terms,
        DataWarnings.of(y, cells, preparation.columns(), terms));
  }

  /** Returns the likelihood. */
  public Likelihood likelihood() {
    return model.likelihood();
  }

  /** Returns a cell's weight. */
  public double weight(int cell) {
    return weights == null ? 1 : weights[cell];
  }

  /**
   * Tells whether the noise is Gaussian and no cell is weighted, so that a variance index's cells
   * are alike.
   */
  public boolean isPlainGaussian() {
    return weights == null
        && likelihood() instanceof GaussianMixtureLikelihood mixture
        && mixture.isGaussian()
        && !(mixture instanceof ParametricLikelihood);
  }

  /** Returns what is added to the sum of a cell's terms: whatever its response could not absorb. */
  public double offset(int cell) {
    return links.offset(cells.column(cell), cell);
  }

  /** Returns how the responses' columns were centred and scaled. */
  public ColumnUnits units() {
    return preparation.columns();
  }

  /** Returns the scale by which each row was divided. */
  public double[] rowScales() {
    return IntStream.range(0, cells.rows())
        .mapToDouble(i -> preparation.rowScale()[model.responses().rowSets().setOf(i)])
        .toArray();
  }

  /** Returns the scale by which the cells of a noise variance were divided. */
  public double varianceScale(int varianceIndex) {
    return units().scale()[varianceIndex % cells.columns()]
        * preparation.rowScale()[varianceIndex / cells.columns()];
  }

  private static double[] atCells(Table table, Cells cells) {
    return IntStream.range(0, cells.count())
        .mapToDouble(cell -> table.get(cells.row(cell), cells.column(cell)))
        .toArray();
  }
}
