package org.rankwise.problem;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.likelihood.Likelihood;
import org.rankwise.linalg.Matrices;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

/**
 * A checked model in working units: what every engine starts from.
 *
 * @param units how the responses were centred and scaled
 * @param warnings what the user should know about the data
 */
public record Problem(
    Model model,
    Cells cells,
    ColumnUnits units,
    NoisePrior noise,
    List<WorkingTerm> terms,
    List<String> warnings) {
  /** The default intercept's prior sd, in multiples of the responses' spread. */
  private static final double WEAK_INTERCEPT = 10;

  /** Prepares a model, refusing one that no engine could fit. */
  public static Problem of(Model model) {
    if (model.terms().isEmpty()) {
      throw new BadInputException("The model has no terms. Add one with plus(Terms...).");
    }
    Table y = model.responses();
    ColumnUnits units =
        model.likelihood().isLocationScale()
            ? unitsOf(y, model)
            : ColumnUnits.identity(y.columns());
    Cells cells = new Cells(y, units);
    List<WorkingTerm> terms =
        model.terms().stream().map(term -> prepare(term, model, units.overallSpread())).toList();
    return new Problem(
        model,
        cells,
        units,
        new NoisePrior(model.likelihood().noise(), units),
        terms,
        DataWarnings.of(y, cells, units, terms));
  }

  /** Returns the likelihood. */
  public Likelihood likelihood() {
    return model.likelihood();
  }

  private static ColumnUnits unitsOf(Table table, Model model) {
    if (model.scaling() == Scaling.NONE) {
      return ColumnUnits.identity(table.columns());
    }
    boolean centred = model.terms().stream().anyMatch(term -> term.kind() == Term.Kind.INTERCEPT);
    return ColumnUnits.of(table, centred, model.scaling() == Scaling.STANDARDIZE);
  }

  private static WorkingTerm prepare(Term term, Model model, double spread) {
    Table y = model.responses();
    ColumnUnits units =
        term.predictors().map(x -> unitsOf(x, model)).orElse(ColumnUnits.identity(1));
    Design design =
        switch (term.kind()) {
          case INTERCEPT -> Design.of(Matrices.filled(y.rows(), 1, 1));
          case REGRESSION -> Design.of(working(term.predictors().orElseThrow(), units));
          case LOW_RANK -> Design.identity(y.rows());
        };
    Prior prior = term.prior().orElseGet(() -> Priors.normal(WEAK_INTERCEPT * spread));
    int limit = Math.min(design.width(), y.columns());
    if (prior instanceof FactorPrior factors && factors.rank().orElse(0) > limit) {
      throw new BadInputException(
          "Term '"
              + term.name()
              + "' asks for rank "
              + factors.rank().getAsInt()
              + ", but a "
              + design.width()
              + " x "
              + y.columns()
              + " matrix has rank at most "
              + limit
              + ". Lower the rank, or leave it to be learned.");
    }
    // A low-rank term of full rank could not be told from the noise.
    int useful = design.isIdentity() ? limit - 1 : limit;
    return new WorkingTerm(term, prior, design, units, spread / units.overallSpread(), useful);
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
