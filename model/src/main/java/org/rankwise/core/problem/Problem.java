package org.rankwise.core.problem;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.GaussianMixtureLikelihood;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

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
    List<WorkingTerm> terms,
    List<String> warnings) {
  /** The default intercept's prior sd, in multiples of the responses' spread. */
  private static final double WEAK_INTERCEPT = 10;

  /** The same about a centre on a link's scale, where a column of zeros has no other bound. */
  private static final double LINKED_INTERCEPT = 3;

  /** Prepares a model, refusing one that no engine could fit. */
  public static Problem of(Model model) {
    if (model.terms().isEmpty()) {
      throw new BadInputException("The model has no terms. Add one with plus(Terms...).");
    }
    Table y = model.responses();
    Preparation preparation = Preparation.of(model);
    Links links = new Links(model.likelihood(), preparation.columns().centre());
    Cells cells = new Cells(y, preparation, j -> links.at(j) != null);
    double spread = preparation.columns().overallSpread();
    List<WorkingTerm> terms =
        model.terms().stream().map(term -> prepare(term, model, spread)).toList();
    return new Problem(
        model,
        cells,
        model.weights().map(table -> atCells(table, cells)).orElse(null),
        preparation,
        links,
        new NoisePrior(model.likelihood(), y, preparation),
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
        && mixture.isGaussian();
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

  private static ColumnUnits predictorUnits(Term term, Model model) {
    Optional<Table> x = term.predictors();
    if (x.isEmpty() || model.scaling() == Scaling.NONE) {
      return ColumnUnits.identity(x.map(Table::columns).orElse(1));
    }
    boolean centred = term.rowSets().isEmpty() && Preparation.wholeIntercept(model).isPresent();
    return ColumnUnits.of(x.get(), centred, model.scaling() == Scaling.STANDARDIZE);
  }

  private static WorkingTerm prepare(Term term, Model model, double spread) {
    Table y = model.responses();
    ColumnUnits units = predictorUnits(term, model);
    Scope rows = Scope.ofRows(term, y);
    DesignMatrix design =
        switch (term.kind()) {
          case INTERCEPT -> DesignMatrix.of(rows.mask(Matrices.filled(y.rows(), 1, 1)));
          case REGRESSION ->
              DesignMatrix.of(rows.mask(working(term.predictors().orElseThrow(), units)));
          case LOW_RANK, ROW_EFFECTS -> DesignMatrix.identity(y.rows());
        };
    boolean centresLinks =
        model.scaling() != Scaling.NONE && term.actsEverywhere() && Links.anyIn(model.likelihood());
    Prior prior =
        term.prior()
            .orElseGet(
                () ->
                    term.kind() == Term.Kind.ROW_EFFECTS
                        ? Priors.normal()
                        : Priors.normal(centresLinks ? LINKED_INTERCEPT : WEAK_INTERCEPT * spread));
    WorkingTerm prepared =
        new WorkingTerm(
            term,
            prior,
            design,
            units,
            spread / units.overallSpread(),
            rows,
            Scope.ofColumns(term, y));
    int limit = Math.min(prepared.freeRows(), prepared.columns().size());
    if (prior instanceof FactorPrior factors && factors.rank().orElse(0) > limit) {
      throw new BadInputException(
          "Term '"
              + term.name()
              + "' asks for rank "
              + factors.rank().getAsInt()
              + ", but a "
              + prepared.freeRows()
              + " x "
              + prepared.columns().size()
              + " matrix has rank at most "
              + limit
              + ". Lower the rank, or leave it to be learned.");
    }
    return prepared;
  }

  private static DMatrixRMaj working(Table x, ColumnUnits units) {
    DMatrixRMaj matrix = x.toMatrix();
    for (int i = 0; i < matrix.numRows; i++) {
      for (int k = 0; k < matrix.numCols; k++) {
        matrix.set(i, k, units.flat().get(k) ? 0 : units.toWorking(k, matrix.get(i, k)));
      }
    }
    return matrix;
  }
}
