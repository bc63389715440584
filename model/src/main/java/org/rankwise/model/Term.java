package org.rankwise.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.prior.Prior;

/**
 * One summand R M C' of a model's mean: a row design, a matrix with its prior, and a column design.
 * Made by {@link Terms}. Immutable.
 */
public final class Term {
  /** The broad shape of a term, which follows from its designs. */
  public enum Kind {
    /** The row design is ones: every row of the table gets the same. */
    INTERCEPT,
    /** The row design is covariates or groups. */
    REGRESSION,
    /** Both designs are the identity, so the term is M itself. */
    LOW_RANK,
    /** The row design alone is the identity, as for one value throughout each row. */
    ROW_EFFECTS;

    /** Tells whether the term has parameters of its own for each row of the table. */
    public boolean hasRowFactors() {
      return this == LOW_RANK || this == ROW_EFFECTS;
    }
  }

  private String name;
  private final Design rowDesign;
  private final Design columnDesign;
  private @Nullable Prior prior;
  private @Nullable Term declared;
  private @Nullable Table recorded;
  private @Nullable Table predictors;
  private @Nullable Splines splines;
  private @Nullable Table known;
  private List<String> rowSets = List.of();
  private List<String> columnSets = List.of();

  Term(String name, Design rowDesign, @Nullable Prior prior, Design columnDesign) {
    this.name = name;
    this.rowDesign = rowDesign;
    this.prior = prior;
    this.columnDesign = columnDesign;
    if (rowDesign instanceof Designs.Given given) {
      recorded = given.table();
      predictors = meanFilled(given.table());
    }
  }

  private Term(Term other) {
    name = other.name;
    rowDesign = other.rowDesign;
    columnDesign = other.columnDesign;
    prior = other.prior;
    declared = other.declared;
    recorded = other.recorded;
    predictors = other.predictors;
    splines = other.splines;
    known = other.known;
    rowSets = other.rowSets;
    columnSets = other.columnSets;
  }

  /** Returns a term whose matrix is known: one column for all responses, or one for each. */
  static Term known(String name, Table matrix) {
    Design columns = matrix.columns() == 1 ? Designs.ones() : Designs.identity();
    return new Term(name, Designs.identity(), null, columns)
        .with(changed -> changed.known = matrix);
  }

  /** Confines the term to some sets of a linked table. An empty list stands for all of them. */
  public Term on(List<String> newRowSets, List<String> newColumnSets) {
    return with(
        changed -> {
          changed.rowSets = List.copyOf(newRowSets);
          changed.columnSets = List.copyOf(newColumnSets);
        });
  }

  /** Returns the same term under another name. */
  public Term named(String newName) {
    return with(changed -> changed.name = newName);
  }

  /** Returns the same term under another prior. */
  public Term withPrior(Prior newPrior) {
    return with(
        changed -> {
          changed.prior = newPrior;
          changed.declared = null;
        });
  }

  /**
   * Returns the term under the prior that a recipe put in place of its own. See {@link
   * Model#asDeclared}.
   */
  public Term fittedUnder(Prior replacement) {
    return withPrior(replacement).with(changed -> changed.declared = asDeclared());
  }

  /** Declares that the predictors are these splines' design, so that new rows are expanded too. */
  public Term expandedBy(Splines design) {
    if (predictors == null || predictors.columns() != design.inputs().size() * design.size()) {
      throw new BadInputException(
          "The predictors of '" + name + "' are not those splines' design. Use Splines.expand.");
    }
    return with(changed -> changed.splines = design);
  }

  /** Returns the splines that made the predictors, if any did. */
  public Optional<Splines> splines() {
    return Optional.ofNullable(splines);
  }

  /** Returns the columns that the term needs of new rows. */
  public List<String> inputs() {
    return followsIds()
        ? List.of()
        : splines()
            .map(Splines::inputs)
            .orElseGet(() -> predictors().map(Table::columnNames).orElse(List.of()));
  }

  /**
   * Tells whether the row design is worked out from the rows' ids, so that new rows need no more.
   */
  public boolean followsIds() {
    return !(rowDesign instanceof Designs.Given || rowDesign instanceof Designs.Labelled);
  }

  /** Returns the row sets to which the term is confined, or an empty list. */
  public List<String> rowSets() {
    return rowSets;
  }

  /** Returns the column sets to which the term is confined, or an empty list. */
  public List<String> columnSets() {
    return columnSets;
  }

  /** Tells whether the term is confined on neither side. */
  public boolean actsEverywhere() {
    return rowSets.isEmpty() && columnSets.isEmpty();
  }

  /** Returns the name under which results are reported. */
  public String name() {
    return name;
  }

  /** Returns R. */
  public Design rowDesign() {
    return rowDesign;
  }

  /** Returns C. */
  public Design columnDesign() {
    return columnDesign;
  }

  /** Returns the kind of term. */
  public Kind kind() {
    if (rowDesign.isIdentity()) {
      return columnDesign.isIdentity() ? Kind.LOW_RANK : Kind.ROW_EFFECTS;
    }
    return rowDesign.isOnes() ? Kind.INTERCEPT : Kind.REGRESSION;
  }

  /** Returns the rows' covariates. Those of your own design are there once a model has the term. */
  public Optional<Table> predictors() {
    return Optional.ofNullable(predictors);
  }

  /**
   * Returns the predictors as given, before {@link Terms#meanFilledRegression} filled any holes.
   */
  public Optional<Table> recordedPredictors() {
    return Optional.ofNullable(recorded);
  }

  /** Returns the prior, or nothing for an intercept or row effects with their default. */
  public Optional<Prior> prior() {
    return Optional.ofNullable(prior);
  }

  @Override
  public String toString() {
    return name + " ~ " + (known != null ? "known" : prior == null ? "default normal" : prior);
  }

  Term asDeclared() {
    Term original = declared;
    return original == null
        ? this
        : with(
            changed -> {
              changed.prior = original.prior;
              changed.declared = null;
            });
  }

  Optional<Table> knownMatrix() {
    return Optional.ofNullable(known);
  }

  /** Returns the term with its designs worked out, and checked, on a table's ids. */
  Term placedOn(Table responses) {
    DesignChecks.require(name, columnDesign, responses.columnNames(), "columns");
    if (predictors != null && !followsIds()) {
      DesignChecks.requireCount("predictors", name, predictors.rows(), responses.rows(), "rows");
      return this;
    }
    DesignChecks.require(name, rowDesign, responses.rowNames(), "rows");
    if (rowDesign instanceof Design.Covariates own && !own.isOnes()) {
      Table values = own.values(responses.rowNames());
      return with(
          changed -> {
            changed.recorded = values;
            changed.predictors = values;
          });
    }
    return this;
  }

  private Term with(Consumer<Term> change) {
    Term changed = new Term(this);
    change.accept(changed);
    return changed;
  }

  private static Table meanFilled(Table x) {
    if (x.observations() == (long) x.rows() * x.columns()) {
      return x;
    }
    double[] mean = new double[x.columns()];
    int[] count = new int[x.columns()];
    x.forEach((i, j, value) -> mean[j] += (value - mean[j]) / ++count[j]);
    DMatrixRMaj filled = x.toMatrix();
    Arrays.setAll(
        filled.data,
        at -> Double.isNaN(filled.data[at]) ? mean[at % mean.length] : filled.data[at]);
    return Table.of(filled).withNames(x.rowNames(), x.columnNames());
  }
}
