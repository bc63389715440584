package org.rankwise.core.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.rankwise.core.linalg.Dense;
import org.rankwise.core.linalg.Matrices;
import org.rankwise.core.linalg.Svd;
import org.rankwise.core.problem.ColumnUnits;
import org.rankwise.core.problem.Preparation;
import org.rankwise.core.problem.Problem;
import org.rankwise.core.problem.WorkingTerm;
import org.rankwise.model.Term;
import org.rankwise.prior.FactorPrior;

/** Turns parameters in working units into a {@link Draw} in the data's own units. */
public final class OriginalUnits {
  private OriginalUnits() {}

  /** Converts one value of the parameters. The result shares no array with the arguments. */
  public static Draw convert(Problem problem, List<Factors> working, double[] variances) {
    double[] scale = problem.units().scale();
    double[] level = problem.units().centre().clone();
    List<Factors> terms = new ArrayList<>();
    for (int t = 0; t < working.size(); t++) {
      WorkingTerm term = problem.terms().get(t);
      Factors factors =
          term.design().isIdentity()
              ? inOriginalRows(problem, withUnitRows(term, working.get(t)))
              : perOriginalPredictor(term.units(), working.get(t));
      factors = new Factors(factors.left(), Matrices.scaleRows(factors.right(), scale));
      terms.add(factors);
      if (term.source().kind() == Term.Kind.REGRESSION) {
        double[] atCentre = factors.combine(term.units().centre());
        Arrays.setAll(level, j -> level[j] - atCentre[j]);
      }
    }
    String levelled = Preparation.wholeIntercept(problem.model()).map(Term::name).orElse(null);
    for (int t = 0; t < working.size(); t++) {
      if (problem.terms().get(t).name().equals(levelled)) {
        DMatrixRMaj intercept = Matrices.transpose(terms.get(t).matrix());
        Arrays.setAll(intercept.data, j -> intercept.data[j] + level[j]);
        terms.set(t, new Factors(null, intercept));
      }
    }
    double[] original = new double[variances.length];
    Arrays.setAll(
        original,
        varianceIndex ->
            variances[varianceIndex] * Math.pow(problem.varianceScale(varianceIndex), 2));
    return new Draw(List.copyOf(terms), original);
  }

  private static Factors inOriginalRows(Problem problem, Factors factors) {
    double[] rowScales = problem.rowScales();
    return Arrays.stream(rowScales).allMatch(scale -> scale == 1)
        ? factors
        : new Factors(Matrices.scaleRows(factors.features(null), rowScales), factors.right());
  }

  private static Factors perOriginalPredictor(ColumnUnits units, Factors factors) {
    double[] inverse = new double[units.scale().length];
    Arrays.setAll(inverse, k -> units.flat().get(k) ? 0 : 1 / units.scale()[k]);
    DMatrixRMaj left = factors.left();
    return left == null
        ? new Factors(null, Matrices.scaleColumns(factors.right(), inverse))
        : new Factors(Matrices.scaleRows(left, inverse), factors.right());
  }

  private static Factors withUnitRows(WorkingTerm term, Factors factors) {
    DMatrixRMaj left = factors.left();
    if (left != null && term.prior() instanceof FactorPrior prior) {
      double sd = Math.sqrt(prior.leftVariance(1));
      return new Factors(Matrices.scaled(left, 1 / sd), Matrices.scaled(factors.right(), sd));
    }
    if (left != null && term.source().kind() == Term.Kind.ROW_EFFECTS) {
      double spread = Math.sqrt(Matrices.dot(left, left) / term.rows().size());
      return new Factors(
          Matrices.scaled(left, spread > 0 ? 1 / spread : 0),
          Matrices.scaled(factors.right(), spread));
    }
    // With no factor prior to draw from, a new row is given the covariance of the fitted ones.
    Svd svd = Dense.svd(left == null ? factors.matrix() : left);
    double root = Math.sqrt(svd.left().numRows);
    DMatrixRMaj axes = Matrices.scaled(Matrices.scaleColumns(svd.right(), svd.values()), 1 / root);
    return new Factors(
        Matrices.scaled(svd.left(), root),
        left == null ? axes : Dense.times(factors.right(), axes));
  }
}
