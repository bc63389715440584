package org.rankwise.mode.descent;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.draws.Draw;
import org.rankwise.core.draws.Factors;
import org.rankwise.core.draws.OriginalUnits;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.problem.Preparation;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.Scope;
import org.rankwise.core.problem.TermShape;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.data.BadInputException;
import org.rankwise.data.Table;
import org.rankwise.model.Model;
import org.rankwise.model.Term;

/** Converts between draws in original units and the descent's matrices, which are not padded. */
public final class Coordinates {
  private Coordinates() {}

  /** Returns the draw that a descent's matrices stand for. */
  public static Draw toDraw(Problem problem, List<Factors> matrices) {
    List<Factors> padded =
        IntStream.range(0, matrices.size())
            .mapToObj(t -> padded(problem.terms().get(t), matrices.get(t)))
            .toList();
    return OriginalUnits.convert(problem, padded, problem.noise().variances(new double[0]));
  }

  /** Returns starting matrices for the terms that an earlier model has under the same name. */
  public static Map<String, Factors> fromDraw(Problem problem, Model earlier, Draw draw) {
    Table y = problem.model().responses();
    if (earlier.responses().rows() != y.rows() || earlier.responses().columns() != y.columns()) {
      throw new BadInputException(
          "The starting fit is of a "
              + earlier.responses().rows()
              + " x "
              + earlier.responses().columns()
              + " table, but this one is "
              + y.rows()
              + " x "
              + y.columns()
              + ". Start from a fit of the same shape.");
    }
    Map<String, Factors> original = new HashMap<>();
    double[] level = problem.units().centre().clone();
    for (WorkingTerm term : problem.terms()) {
      for (int t = 0; t < earlier.terms().size(); t++) {
        if (matches(term.source(), earlier.terms().get(t))) {
          Factors matrix = draw.terms().get(t);
          original.put(term.name(), matrix);
          if (term.source().predictors().isPresent()) {
            double[] atCentre = matrix.combine(term.units().centre());
            Arrays.setAll(level, j -> level[j] - atCentre[j]);
          }
        }
      }
    }
    Preparation.wholeIntercept(problem.model())
        .ifPresent(
            intercept ->
                original.computeIfPresent(
                    intercept.name(),
                    (name, matrix) ->
                        Combinations.sum(
                            1,
                            Combinations.whole(matrix.matrix()),
                            -1,
                            new Factors(null, new DMatrixRMaj(level)))));
    Map<String, Factors> start = new HashMap<>();
    for (WorkingTerm term : problem.terms()) {
      Factors matrix = original.get(term.name());
      if (matrix != null) {
        start.put(term.name(), working(problem, term, matrix));
      }
    }
    return start;
  }

  private static boolean matches(Term term, Term other) {
    return term.name().equals(other.name())
        && TermShape.isAlike(term, other)
        && term.predictors().map(Table::columns).equals(other.predictors().map(Table::columns));
  }

  private static Factors working(Problem problem, WorkingTerm term, Factors original) {
    DMatrixRMaj right =
        Matrices.rows(
            Matrices.scaleRows(original.right(), inverse(problem.units().scale())),
            term.columns().indices());
    DMatrixRMaj left = original.left();
    if (!term.design().isIdentity()) {
      return left == null
          ? new Factors(null, Matrices.scaleColumns(right, term.units().scale()))
          : new Factors(Matrices.scaleRows(left, term.units().scale()), right);
    }
    return new Factors(
        Matrices.rows(
            Matrices.scaleRows(original.features(null), inverse(problem.rowScales())),
            term.rows().indices()),
        term.source().columnDesign().isOnes() ? Matrices.rows(right, 0, 1) : right);
  }

  private static Factors padded(WorkingTerm term, Factors matrix) {
    Scope rows = term.rows();
    Scope columns = term.columns();
    DMatrixRMaj left = matrix.left();
    if (term.source().columnDesign().isOnes()) {
      return new Factors(
          rows.pad(matrix.matrix()), columns.pad(Matrices.filled(columns.size(), 1, 1)));
    }
    if (!term.design().isIdentity()) {
      return new Factors(left, columns.pad(matrix.right()));
    }
    return left == null
        ? new Factors(null, columns.pad(Matrices.transpose(rows.pad(matrix.matrix()))))
        : new Factors(rows.pad(left), columns.pad(matrix.right()));
  }

  private static double[] inverse(double[] values) {
    return Arrays.stream(values).map(value -> 1 / value).toArray();
  }
}
