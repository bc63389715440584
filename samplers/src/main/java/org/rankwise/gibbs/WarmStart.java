package org.rankwise.gibbs;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.fit.Fit;
import org.rankwise.linalg.Dense;
import org.rankwise.linalg.Matrices;
import org.rankwise.linalg.Svd;
import org.rankwise.model.Term;
import org.rankwise.problem.Problem;
import org.rankwise.problem.WorkingTerm;
import org.rankwise.random.Rng;
import org.rankwise.result.Draw;
import org.rankwise.result.DrawFit;
import org.rankwise.result.Factors;

/** Moves a fresh chain to an earlier fit of the same table, matching terms by name. */
final class WarmStart {
  private WarmStart() {}

  /** Returns a term's rank in the earlier fit, or 0 if that has no such term. */
  static int rank(Fit start, WorkingTerm term) {
    return indexIn(start, term) < 0 ? 0 : start.rank(term.name());
  }

  /** Sets the factors, row effects and noise. The first sweep fits all else to them. */
  static void apply(GibbsState state, Fit start, Rng rng) {
    Table y = start.model().responses();
    if (!(start instanceof DrawFit fit)
        || y.rows() != state.cells.rows()
        || y.columns() != state.cells.columns()
        || y.rowSets().count() != state.rowSets().count()) {
      throw new BadInputException(
          "Chains can start only from a Rankwise fit of a table of the same shape.");
    }
    Draw draw = fit.fullDraws().get(rng.nextInt(fit.fullDraws().size()));
    Problem problem = state.problem;
    for (TermState term : state.terms) {
      int index = indexIn(start, term.term);
      if (term instanceof MatrixState) {
        term.right.zero();
      } else if (index >= 0) {
        place(term, toWorking(problem, term.term, draw.terms().get(index)), rank(start, term.term));
      }
    }
    for (int slot = 0; state.logSd.length > 0 && slot < draw.variances().length; slot++) {
      double logSd = Math.log(Math.sqrt(draw.variances()[slot]) / problem.slotScale(slot));
      int group = problem.noise().group(slot);
      state.logSd[group] =
          Double.isFinite(logSd) ? Math.max(logSd, state.logSd[group] - 6) : state.logSd[group];
    }
    state.meanChanged();
  }

  private static void place(TermState term, Factors working, int rank) {
    if (term instanceof FactorState factors) {
      Svd svd = Dense.svdOfProduct(working.features(null), working.right());
      factors.startAt(svd.truncated(Math.min(svd.values().length, Math.min(rank, term.width()))));
    } else {
      // Least squares for a in a right' = left' right'.
      DMatrixRMaj projected =
          Dense.times(working.features(null), Dense.inner(working.right(), term.right));
      term.setRowFactors(
          term.term
              .rows()
              .mask(Matrices.scaled(projected, 1 / Matrices.dot(term.right, term.right))));
    }
  }

  private static Factors toWorking(Problem problem, WorkingTerm term, Factors original) {
    DMatrixRMaj left =
        original.left() == null
            ? Matrices.identity(original.right().numCols)
            : original.features(null);
    double[] leftScale =
        term.design().isIdentity() ? inverse(problem.rowScales()) : term.units().scale();
    return new Factors(
        Matrices.scaleRows(left, leftScale),
        Matrices.scaleRows(original.right(), inverse(problem.units().scale())));
  }

  private static double[] inverse(double[] values) {
    return Arrays.stream(values).map(value -> 1 / value).toArray();
  }

  private static int indexIn(Fit start, WorkingTerm term) {
    List<Term> terms = start.model().terms();
    return IntStream.range(0, terms.size())
        .filter(
            t ->
                terms.get(t).name().equals(term.name())
                    && terms.get(t).kind() == term.source().kind())
        .findFirst()
        .orElse(-1);
  }
}
