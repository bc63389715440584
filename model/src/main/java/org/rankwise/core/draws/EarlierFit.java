package org.rankwise.core.draws;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.core.random.Rng;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.model.Term;

/**
 * One draw of an earlier fit of the same table, read in a problem's working units, by term name.
 */
public record EarlierFit(Problem problem, Fit fit, Draw draw) {
  /** Picks a draw at random, refusing a fit of a table of another shape. */
  public static EarlierFit of(Problem problem, Fit fit, Rng rng) {
    Table y = problem.model().responses();
    Table fitted = fit.model().responses();
    if (y.rows() != fitted.rows()
        || y.columns() != fitted.columns()
        || y.rowSets().count() != fitted.rowSets().count()) {
      throw new BadInputException("A start must be a fit of a table of the same shape.");
    }
    List<Draw> draws = DrawFit.of(fit).fullDraws();
    return new EarlierFit(problem, fit, draws.get(rng.nextInt(draws.size())));
  }

  /** Returns a term's rank in a fit, or 0 if that has no such term. */
  public static int rank(Fit fit, WorkingTerm term) {
    return indexIn(fit, term) < 0 ? 0 : fit.rank(term.name());
  }

  /** Returns a term's matrix, with a left side, if the earlier fit has the term. */
  public Optional<Factors> factors(WorkingTerm term) {
    int index = indexIn(fit, term);
    if (index < 0) {
      return Optional.empty();
    }
    Factors original = draw.terms().get(index);
    DMatrixRMaj left =
        original.left() == null
            ? Matrices.identity(original.right().numCols)
            : original.features(null);
    double[] leftScale =
        term.design().isIdentity() ? inverse(problem.rowScales()) : term.units().scale();
    return Optional.of(
        new Factors(
            Matrices.scaleRows(left, leftScale),
            Matrices.scaleRows(original.right(), inverse(problem.units().scale()))));
  }

  /** Returns that matrix's leading components: as many as its rank, and at most {@code cap}. */
  public Optional<Svd> components(WorkingTerm term, int cap) {
    return factors(term)
        .map(working -> Dense.svdOfProduct(working.features(null), working.right()))
        .map(svd -> svd.truncated(Math.min(svd.values().length, Math.min(rank(fit, term), cap))));
  }

  /** Returns the log noise sd of a variance index. */
  public double logSd(int varianceIndex) {
    return Math.log(
        Math.sqrt(draw.variances()[varianceIndex]) / problem.varianceScale(varianceIndex));
  }

  private static double[] inverse(double[] values) {
    return Arrays.stream(values).map(value -> 1 / value).toArray();
  }

  private static int indexIn(Fit fit, WorkingTerm term) {
    List<Term> terms = fit.model().terms();
    return IntStream.range(0, terms.size())
        .filter(
            t ->
                terms.get(t).name().equals(term.name())
                    && TermShape.isAlike(terms.get(t), term.source()))
        .findFirst()
        .orElse(-1);
  }
}
