package org.rankwise.core.problem;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.family.LinearMeans;
import org.rankwise.data.Table;
import org.rankwise.model.Design;
import org.rankwise.model.Model;
import org.rankwise.model.Term;
import org.rankwise.prior.EffectPrior;
import org.rankwise.prior.FactorPrior;
import org.rankwise.prior.GaussianMixturePrior;
import org.rankwise.prior.Prior;
import org.rankwise.prior.Scale;
import org.rankwise.prior.SidePrior;
import org.rankwise.prior.Sides;

/** Properties of a term R M C' that follow from its row design R and its column design C. */
public final class TermShape {
  private TermShape() {}

  /** Tells whether M has a row for each row of the table, so that new rows bring unknown ones. */
  public static boolean hasRowFactors(Term term) {
    return term.rowDesign().isIdentity();
  }

  /** Tells whether the row design is a grouping other than the identity. */
  public static boolean hasGroups(Term term) {
    return term.rowDesign() instanceof Design.Grouping && !hasRowFactors(term);
  }

  /** Tells whether the term is a level for each row or for each column, and no more. */
  public static boolean isLevel(Term term) {
    return (term.rowDesign().isOnes() && term.columnDesign().isIdentity())
        || (hasRowFactors(term) && term.columnDesign().isOnes());
  }

  /** Tells whether the term is X M or M itself, and so has a rank and loadings. */
  public static boolean hasLoadings(Term term) {
    return term.columnDesign().isIdentity()
        && (hasRowFactors(term) || term.predictors().isPresent());
  }

  /** Tells whether the term is levels, X M or M, which is all that the point estimates can fit. */
  public static boolean isBasic(Term term) {
    return isLevel(term) || hasLoadings(term);
  }

  /**
   * Tells whether two terms have the same sort of design on each side, so that one can start the
   * other.
   */
  public static boolean isAlike(Term one, Term other) {
    return hasRowFactors(one) == hasRowFactors(other)
        && one.rowDesign().isOnes() == other.rowDesign().isOnes()
        && hasGroups(one) == hasGroups(other)
        && one.columnDesign().equals(other.columnDesign());
  }

  /** Returns the names of M's rows. */
  public static List<String> rowNames(Term term, Table y) {
    return term.predictors()
        .map(Table::columnNames)
        .orElseGet(() -> names(term.rowDesign(), y.rowNames()));
  }

  /** Returns the names of M's columns. */
  public static List<String> columnNames(Term term, Table y) {
    return names(term.columnDesign(), y.columnNames());
  }

  /** Returns the column design C, zero outside the term's columns, unless it is the identity. */
  public static Optional<DMatrixRMaj> columnMatrix(Term term, Table y) {
    Optional<DMatrixRMaj> matrix =
        term.columnDesign() instanceof Design.Covariates covariates
            ? Optional.of(covariates.values(y.columnNames()).toMatrix())
            : Groups.of(term.columnDesign(), y.columnNames()).map(Groups::indicators);
    return matrix.map(Scope.ofColumns(term, y)::mask);
  }

  /** Returns the numbers of M's rows and columns that can be non-zero. */
  public static int[] freeSize(Term term, Table y) {
    return new int[] {
      hasRowFactors(term) ? Scope.ofRows(term, y).size() : rowNames(term, y).size(),
      term.columnDesign().isIdentity()
          ? Scope.ofColumns(term, y).size()
          : columnNames(term, y).size()
    };
  }

  /** Returns the prior of each column's relative scale, if M's entries are independent normal. */
  public static Optional<Scale> normalColumns(Prior prior) {
    if (prior instanceof EffectPrior effects) {
      return Optional.of(effects.columnScale());
    }
    return prior instanceof GaussianMixturePrior mixture && mixture.hasIndependentEntries()
        ? Optional.of(Scale.fixed(1))
        : Optional.empty();
  }

  /** Tells whether a side's entries are independent N(0, 1). */
  public static boolean isStandard(SidePrior side) {
    return side.equals(Sides.normal());
  }

  /**
   * Tells whether a side of the term's prior is other than those of the default factor priors,
   * which only shrink, as a recipe's penalty does in their place.
   */
  public static boolean hasEntrywiseSide(Term term) {
    return term.prior().orElse(null) instanceof FactorPrior factors
        && !hasLinearMeans(factors)
        && !Stream.of(factors.rowSide(), factors.columnSide())
            .allMatch(
                side ->
                    isStandard(side)
                        || side instanceof SidePrior.RowScaled
                        || side instanceof SidePrior.LikeResiduals);
  }

  /**
   * Tells whether the learned mean of a term's row factors is reported as part of the intercept,
   * which leaves those factors standard normal.
   */
  public static boolean isCentred(Term term, Model model) {
    return term.prior().filter(TermShape::hasLinearMeans).isPresent()
        && hasRowFactors(term)
        && model.responses().rowSets().count() == 1
        && Preparation.wholeIntercept(model).isPresent();
  }

  private static List<String> names(Design design, List<String> ids) {
    return design instanceof Design.Covariates covariates
        ? covariates.values(design.isOnes() ? ids.subList(0, 1) : ids).columnNames()
        : Groups.of(design, ids).map(Groups::names).orElse(ids);
  }

  /** Tells whether a prior's row factors have the learned means of a ratings model. */
  public static boolean hasLinearMeans(Prior prior) {
    return prior instanceof FactorPrior factors && factors.rowSide() instanceof LinearMeans;
  }
}
