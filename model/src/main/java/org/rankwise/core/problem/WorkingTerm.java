package org.rankwise.core.problem;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.core.family.CountDependent;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Scaling;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Priors;

/**
 * A term as the engines see it: design times M times the column design's transpose, in working
 * units.
 *
 * @param columnDesign null for the identity, and otherwise zero outside the term's columns
 * @param units how the predictors were centred and scaled
 * @param unit the size of an entry of M, or of a loading, that would explain the data's spread
 * @param rows the term's rows; a design other than the identity is zero outside them
 */
public record WorkingTerm(
    Term source,
    Prior prior,
    DesignMatrix design,
    @Nullable DMatrixRMaj columnDesign,
    ColumnUnits units,
    double unit,
    Scope rows,
    Scope columns) {
  /** The default intercept's prior sd, in multiples of the responses' spread. */
  private static final double WEAK_INTERCEPT = 10;

  /** The same about a centre on a link's scale, where a column of zeros has no other bound. */
  private static final double LINKED_INTERCEPT = 3;

  /** Prepares a term of a model whose responses have these units. */
  static WorkingTerm of(Term term, Model model, ColumnUnits responses) {
    Table y = model.responses();
    Scope rows = Scope.ofRows(term, y);
    Optional<Groups> groups = Groups.of(term.rowDesign(), y.rowNames());
    ColumnUnits units =
        predictorUnits(term, model, groups.map(own -> own.names().size()).orElse(1));
    DesignMatrix design;
    if (groups.isPresent()) {
      design = groups.get().within(rows);
    } else if (TermShape.hasRowFactors(term)) {
      design = DesignMatrix.identity(y.rows());
    } else {
      design =
          DesignMatrix.of(
              rows.mask(
                  term.predictors()
                      .map(x -> working(x, units))
                      .orElseGet(() -> Matrices.filled(y.rows(), 1, 1))));
    }
    Scope columns = Scope.ofColumns(term, y);
    Optional<DMatrixRMaj> across = TermShape.columnMatrix(term, y);
    double reach =
        across
            .filter(c -> model.scaling() != Scaling.NONE && Matrices.dot(c, c) > 0)
            .map(c -> Math.sqrt(Matrices.dot(c, c) / columns.size()))
            .orElse(1.0);
    double spread = responses.overallSpread();
    Prior prior = term.prior().orElseGet(() -> defaultPrior(term, model, spread));
    return new WorkingTerm(
            term,
            prior instanceof CountDependent ratings && across.isEmpty()
                ? (Prior) ratings.on(y)
                : prior,
            design,
            across.map(c -> Matrices.scaleRows(c, evening(responses))).orElse(null),
            units,
            spread / units.overallSpread() / reach,
            rows,
            columns)
        .withFeasibleRank();
  }

  /** Returns the number of rows of M that can be non-zero. */
  public int freeRows() {
    return design.isIdentity() ? rows.size() : design.width();
  }

  /** Returns the number of columns of M. */
  public int width() {
    return columnDesign == null ? columns.length() : columnDesign.numCols;
  }

  /** Returns the start of the names of the parameters of its left side's prior. */
  public String rowPrefix() {
    return name() + ".rows.";
  }

  /** Returns the same for its right side's. */
  public String columnPrefix() {
    return name() + ".columns.";
  }

  /** Returns the number of columns of M that can be non-zero. */
  public int freeColumns() {
    return columnDesign == null ? columns.size() : columnDesign.numCols;
  }

  /**
   * Returns the highest useful rank. A low-rank term of full rank could not be told from the noise.
   */
  public int rankLimit() {
    return Math.min(freeRows(), freeColumns())
        - (design.isIdentity() && columnDesign == null ? 1 : 0);
  }

  /** Tells whether the term acts on the whole table. */
  public boolean isWhole() {
    return rows.isWhole() && columns.isWhole();
  }

  /** Returns the term's name. */
  public String name() {
    return source.name();
  }

  /** Returns the log of the prior's fixed scale, or of the centre of a learned one. */
  public double logScaleCentre() {
    return Math.log(prior.scale().isLearned() ? unit : prior.scale().value());
  }

  /** A column design acts in the responses' original units, so it undoes their unequal scales. */
  private static double[] evening(ColumnUnits responses) {
    double typical = responses.typicalScale();
    return Arrays.stream(responses.scale()).map(own -> typical / own).toArray();
  }

  private static Prior defaultPrior(Term term, Model model, double spread) {
    if (TermShape.hasRowFactors(term)) {
      return Priors.normal();
    }
    boolean centresLinks =
        model.scaling() != Scaling.NONE && term.actsEverywhere() && Links.anyIn(model.likelihood());
    return Priors.normal(centresLinks ? LINKED_INTERCEPT : WEAK_INTERCEPT * spread);
  }

  private static ColumnUnits predictorUnits(Term term, Model model, int otherWidth) {
    Optional<Table> x = term.predictors();
    if (x.isEmpty() || model.scaling() == Scaling.NONE) {
      return ColumnUnits.identity(x.map(Table::columns).orElse(otherWidth));
    }
    boolean centred = term.rowSets().isEmpty() && Preparation.wholeIntercept(model).isPresent();
    return ColumnUnits.of(x.get(), centred, model.scaling() == Scaling.STANDARDIZE);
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

  private WorkingTerm withFeasibleRank() {
    int limit = Math.min(freeRows(), freeColumns());
    if (prior instanceof FactorPrior factors && factors.rank().orElse(0) > limit) {
      throw new BadInputException(
          "Term '%s' asks for rank %d, but a %d x %d matrix has rank at most %d. Lower the rank, or leave it to be learned."
              .formatted(name(), factors.rank().getAsInt(), freeRows(), freeColumns(), limit));
    }
    return this;
  }
}
